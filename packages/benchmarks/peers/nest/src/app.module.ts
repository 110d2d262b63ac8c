import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AlbumsService } from './albums.service.js';
import { BenchController } from './bench.controller.js';
import { Album, Artist } from './entities.js';

@Module({
  imports: [
    TypeOrmModule.forRoot({
      type: 'better-sqlite3',
      database: process.env.DB_FILE!,
      enableWAL: true,
      prepareDatabase: (sqlite) => sqlite.pragma('synchronous = NORMAL'),
      entities: [Album, Artist],
    }),
    TypeOrmModule.forFeature([Album]),
  ],
  controllers: [BenchController],
  providers: [AlbumsService],
})
export class AppModule {}
