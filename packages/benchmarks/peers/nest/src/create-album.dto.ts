import { IsInt, IsString, Matches, Max, MaxLength, Min } from 'class-validator';

export class CreateAlbumDto {
  @Matches(/\S/) @MaxLength(255) title: string;
  @IsInt() @Min(1900) @Max(2100) year: number;
  @IsString() genre: string;
  @IsInt() artistId: number;
}
