import path from 'node:path';

export { SecurityFilters } from '../fixtures/shop/app/conf/SecurityFilters';
export { default as mappings } from '../fixtures/shop/app/conf/UrlMappings';
export { AlbumController } from '../fixtures/shop/app/controllers/AlbumController';
export { ArtistController } from '../fixtures/shop/app/controllers/ArtistController';
export { OrderCommand } from '../fixtures/shop/app/controllers/OrderCommand';
export { Album } from '../fixtures/shop/app/domain/Album';
export { Artist } from '../fixtures/shop/app/domain/Artist';
export { PriceService } from '../fixtures/shop/app/services/PriceService';
export { StoreService } from '../fixtures/shop/app/services/StoreService';
export { ShopTagLib } from '../fixtures/shop/app/taglib/ShopTagLib';
export { default as albums } from '../fixtures/shop/test/fixtures/albums';

export const root = path.resolve(__dirname, '../fixtures/shop');
