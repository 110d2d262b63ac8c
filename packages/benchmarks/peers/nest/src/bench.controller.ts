import { Body, Controller, DefaultValuePipe, Get, Param, ParseIntPipe, Post, Query, Render } from '@nestjs/common';
import { AlbumsService } from './albums.service.js';
import { CreateAlbumDto } from './create-album.dto.js';

@Controller('bench')
export class BenchController {
  constructor(private readonly albums: AlbumsService) {}

  @Get('json')
  json() {
    return { message: 'Hello, World!' };
  }

  @Get('get/:id')
  get(@Param('id', ParseIntPipe) id: number) {
    return this.albums.get(id);
  }

  @Get('page')
  @Render('page')
  async page(@Query('offset', new DefaultValuePipe(0), ParseIntPipe) offset: number) {
    const [albums, total] = await this.albums.page(offset);
    return { albums, total };
  }

  @Post('save')
  save(@Body() dto: CreateAlbumDto) {
    return this.albums.create(dto);
  }
}
