import { BaseModel, belongsTo, column } from '@adonisjs/lucid/orm';
import type { BelongsTo } from '@adonisjs/lucid/types/relations';
import Artist from '#models/artist';

export default class Album extends BaseModel {
  static table = 'album';

  @column({ isPrimary: true }) declare id: number;
  @column() declare version: number;
  @column() declare title: string;
  @column() declare year: number;
  @column() declare genre: string;
  @column() declare artistId: number;
  @belongsTo(() => Artist) declare artist: BelongsTo<typeof Artist>;
}
