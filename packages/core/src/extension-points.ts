/* eslint-disable @typescript-eslint/no-empty-object-type */

// Applications and their plugins add to these types with `declare module 'sangreal'`. TypeScript drops
// such additions to a type that was also added to through another module, so Sangreal's own packages add theirs here.
declare global {
  namespace Sangreal {
    interface Config {}
    interface Plugin {}
    interface Domain {}
    interface DomainStatics {}
    interface Controller {}
    interface TagLibs {}
  }
}

export {};
