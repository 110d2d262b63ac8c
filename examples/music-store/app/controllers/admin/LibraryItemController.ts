import { LibraryItem } from '../../domain/LibraryItem';
import { AdminController } from './AdminController';

export class LibraryItemController extends AdminController {
  static scaffold = LibraryItem;
}
