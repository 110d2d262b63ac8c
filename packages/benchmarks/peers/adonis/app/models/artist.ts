import { BaseModel, column } from '@adonisjs/lucid/orm';

export default class Artist extends BaseModel {
  static table = 'artist';

  @column({ isPrimary: true }) declare id: number;
  @column() declare version: number;
  @column() declare name: string;
}
