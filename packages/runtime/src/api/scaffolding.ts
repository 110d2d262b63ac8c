export {
  Scaffold,
  ScaffoldNavigation,
  type ScaffoldingSettings,
  type ScaffoldList,
  type ScaffoldPage,
} from '@sangreal/scaffolding';
