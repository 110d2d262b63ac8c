export { Scaffold, type ScaffoldingSettings, type ScaffoldList, type ScaffoldPage } from '@sangreal/scaffolding';
