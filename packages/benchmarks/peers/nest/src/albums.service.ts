import { Injectable, NotFoundException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { CreateAlbumDto } from './create-album.dto.js';
import { Album } from './entities.js';

@Injectable()
export class AlbumsService {
  constructor(@InjectRepository(Album) private readonly albums: Repository<Album>) {}

  async get(id: number) {
    const album = await this.albums.findOneBy({ id });
    if (!album) throw new NotFoundException();
    return album;
  }

  page(offset: number) {
    return this.albums.findAndCount({ relations: { artist: true }, order: { title: 'ASC' }, skip: offset, take: 25 });
  }

  create(dto: CreateAlbumDto) {
    return this.albums.save(this.albums.create(dto));
  }
}
