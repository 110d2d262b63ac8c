import { User } from '../../domain/User';
import { AdminController } from './AdminController';

export class UserController extends AdminController {
  static scaffold = User;
}
