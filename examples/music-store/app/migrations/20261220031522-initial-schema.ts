import { defineMigration } from 'sangreal';

export default defineMigration({
  up(db) {
    db.createTable('blog_post', {
      id: { type: 'bigint', identity: true },
      version: { type: 'int' },
      title: { type: 'string', length: 120 },
      slug: { type: 'string', length: 120 },
      body: { type: 'text' },
      published: { type: 'datetime', nullable: true },
    });

    db.createTable('album', {
      id: { type: 'bigint', identity: true },
      version: { type: 'int' },
      title: { type: 'string', length: 120 },
      slug: { type: 'string', length: 120 },
      year: { type: 'int' },
      genre: { type: 'string', length: 255 },
      price: { type: 'decimal', precision: 19, scale: 2 },
      recent_sales: { type: 'int' },
      artist_id: { type: 'bigint' },
    });

    db.createTable('artist', {
      id: { type: 'bigint', identity: true },
      version: { type: 'int' },
      name: { type: 'string', length: 100 },
      slug: { type: 'string', length: 100 },
      biography: { type: 'text' },
    });

    db.createTable('library_item', {
      id: { type: 'bigint', identity: true },
      version: { type: 'int' },
      purchase_id: { type: 'bigint' },
      album_id: { type: 'bigint' },
      price: { type: 'decimal', precision: 19, scale: 2 },
    });

    db.createTable('purchase', {
      id: { type: 'bigint', identity: true },
      version: { type: 'int' },
      user_id: { type: 'bigint' },
      billed_to: { type: 'string', length: 100 },
      total: { type: 'decimal', precision: 19, scale: 2 },
      date_created: { type: 'datetime' },
    });

    db.createTable('role', {
      id: { type: 'bigint', identity: true },
      version: { type: 'int' },
      authority: { type: 'string', length: 100 },
    });

    db.createTable('song', {
      id: { type: 'bigint', identity: true },
      version: { type: 'int' },
      title: { type: 'string', length: 255 },
      track: { type: 'int' },
      seconds: { type: 'int' },
      album_id: { type: 'bigint' },
    });

    db.createTable('user', {
      id: { type: 'bigint', identity: true },
      version: { type: 'int' },
      email: { type: 'string', length: 254 },
      enabled: { type: 'boolean' },
      credit: { type: 'decimal', precision: 19, scale: 2 },
      date_created: { type: 'datetime' },
      password_hash: { type: 'string', length: 255, nullable: true },
      session_version: { type: 'int' },
    });

    db.createTable(
      'user_roles',
      {
        user_id: { type: 'bigint' },
        role_id: { type: 'bigint' },
      },
      { primaryKey: ['user_id', 'role_id'] },
    );

    db.createTable(
      'security_attempt',
      {
        id: { type: 'string', length: 64 },
        attempts: { type: 'int' },
        expires_at: { type: 'bigint' },
      },
      { primaryKey: ['id'] },
    );

    db.createTable(
      'security_reset_token',
      {
        user_id: { type: 'string', length: 255 },
        token_hash: { type: 'string', length: 64 },
        stamp: { type: 'string', length: 64 },
        expires_at: { type: 'bigint' },
      },
      { primaryKey: ['user_id'] },
    );

    db.addIndex('blog_post', 'uk_blog_post_slug', ['slug'], { unique: true });
    db.addIndex('album', 'ix_album_genre', ['genre']);
    db.addIndex('album', 'uk_album_title_artist_id', ['title', 'artist_id'], { unique: true });
    db.addIndex('album', 'uk_album_slug', ['slug'], { unique: true });
    db.addIndex('album', 'ix_album_artist_id', ['artist_id']);
    db.addIndex('artist', 'uk_artist_name', ['name'], { unique: true });
    db.addIndex('artist', 'uk_artist_slug', ['slug'], { unique: true });
    db.addIndex('library_item', 'ix_library_item_purchase_id', ['purchase_id']);
    db.addIndex('library_item', 'ix_library_item_album_id', ['album_id']);
    db.addIndex('purchase', 'ix_purchase_user_id', ['user_id']);
    db.addIndex('role', 'uk_role_authority', ['authority'], { unique: true });
    db.addIndex('song', 'ix_song_album_id', ['album_id']);
    db.addIndex('user', 'uk_user_email', ['email'], { unique: true });
    db.addIndex('user_roles', 'ix_user_roles_role_id', ['role_id']);
    db.addIndex('security_attempt', 'security_attempt_expiry', ['expires_at']);
    db.addIndex('security_reset_token', 'security_reset_token_hash', ['token_hash']);
    db.addForeignKey('album', 'fk_album_artist_id', { column: 'artist_id', references: 'artist.id' });
    db.addForeignKey('library_item', 'fk_library_item_purchase_id', {
      column: 'purchase_id',
      references: 'purchase.id',
    });
    db.addForeignKey('library_item', 'fk_library_item_album_id', { column: 'album_id', references: 'album.id' });
    db.addForeignKey('purchase', 'fk_purchase_user_id', { column: 'user_id', references: 'user.id' });
    db.addForeignKey('song', 'fk_song_album_id', { column: 'album_id', references: 'album.id' });
    db.addForeignKey('user_roles', 'fk_user_roles_user_id', { column: 'user_id', references: 'user.id' });
    db.addForeignKey('user_roles', 'fk_user_roles_role_id', { column: 'role_id', references: 'role.id' });
  },

  down(db) {
    db.dropForeignKey('album', 'fk_album_artist_id');
    db.dropForeignKey('library_item', 'fk_library_item_purchase_id');
    db.dropForeignKey('library_item', 'fk_library_item_album_id');
    db.dropForeignKey('purchase', 'fk_purchase_user_id');
    db.dropForeignKey('song', 'fk_song_album_id');
    db.dropForeignKey('user_roles', 'fk_user_roles_user_id');
    db.dropForeignKey('user_roles', 'fk_user_roles_role_id');
    db.dropTable('blog_post');
    db.dropTable('album');
    db.dropTable('artist');
    db.dropTable('library_item');
    db.dropTable('purchase');
    db.dropTable('role');
    db.dropTable('song');
    db.dropTable('user');
    db.dropTable('user_roles');
    db.dropTable('security_attempt');
    db.dropTable('security_reset_token');
  },
});
