import sharp, { type Metadata } from 'sharp';
import type { PictureSize } from '../../contract/enums.ts';
import { KB } from '../../contract/limits.ts';

/** The longer side in pixels. Thirty thumbnails stay under 1 MB, however noisy. */
const BOUNDS: Record<PictureSize, { readonly side: number; readonly bytes: number }> = {
  thumbnail: { side: 400, bytes: 30 * KB },
  preview: { side: 1600, bytes: 500 * KB },
};

const QUALITY = { usual: 75, thrifty: 50 };

/** A picture that hangs must leave the function time to note that it has none. */
const TIMEOUT_SECONDS = 60;

sharp.cache(false);
sharp.concurrency(1);
// sharp goes by the bytes and not by our verdict on them, and it could also draw SVG.
sharp.block({ operation: ['VipsForeignLoad'] });
sharp.unblock({
  operation: ['Jpeg', 'Png', 'Webp', 'Nsgif', 'Heif', 'Tiff'].map((name) => `VipsForeignLoad${name}File`),
});

/** What fits in 512 MB. Plain JPEG and PNG are read a few lines at a time, and the rest may be held whole. */
function megapixelLimit({ format, isProgressive }: Metadata): number {
  if (format === 'jpeg') return isProgressive ? 25 : 210;
  if (format === 'png') return isProgressive ? 13 : 50;
  return format === 'heif' ? 13 : 25;
}

async function encode(file: string, size: PictureSize): Promise<Buffer> {
  const { bytes } = BOUNDS[size];
  let side = BOUNDS[size].side;
  let quality = QUALITY.usual;
  for (;;) {
    const { data, info } = await sharp(file)
      .resize(side, side, { fit: 'inside', withoutEnlargement: true })
      .webp({ quality, effort: 2 })
      .toBuffer({ resolveWithObject: true });
    if (data.length <= bytes) return data;
    if (quality === QUALITY.thrifty)
      side = Math.floor(Math.max(info.width, info.height) * Math.sqrt(bytes / data.length) * 0.95);
    quality = QUALITY.thrifty;
  }
}

/**
 * Upright sRGB WebP with no metadata. Throws for a picture that is broken or too large. It works on files, since a
 * buffer would be copied into WebAssembly's memory and stay there until it is collected.
 */
export async function render(file: string): Promise<Record<PictureSize, Buffer>> {
  // Cameras write many a file that draws warnings.
  const original = sharp(file, { autoOrient: true, failOn: 'error' });
  const metadata = await original.metadata();
  const { width, height } = metadata;
  if (width * height > megapixelLimit(metadata) * 1e6)
    throw new Error(`${width} by ${height} pixels are too many.`);

  const scaled = `${file}.tiff`;
  const { side } = BOUNDS.preview;
  await original
    .resize(side, side, { fit: 'inside', withoutEnlargement: true })
    .tiff({ compression: 'none' })
    .timeout({ seconds: TIMEOUT_SECONDS })
    .toFile(scaled);
  return { thumbnail: await encode(scaled, 'thumbnail'), preview: await encode(scaled, 'preview') };
}
