import { Purchase } from '../../domain/Purchase';
import { AdminController } from './AdminController';

export class PurchaseController extends AdminController {
  static scaffold = Purchase;
}
