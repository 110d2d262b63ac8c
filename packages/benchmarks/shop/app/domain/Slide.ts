import { Domain, Reference, type One } from 'sangreal';

/** Each slide and the next refer to each other. */
export class Slide extends Domain {
  @Reference(() => Slide, { cascade: 'save-update' }) next!: One<Slide | null>;
  @Reference(() => Slide) previous!: One<Slide | null>;
}
