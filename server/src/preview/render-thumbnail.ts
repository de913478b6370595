import { PREVIEW_LIMITS } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import type Sharp from "sharp";

/** SVG is left to the browser, and libvips's other readers are not meant for files from strangers. */
const READERS = ["Jpeg", "Png", "Webp", "Nsgif", "Tiff", "Heif"].map((format) => `VipsForeignLoad${format}Buffer`);
const DEADLINE_SECONDS = 30;

let loading: Promise<typeof Sharp> | undefined;

/** A server that is never asked for a thumbnail does not pay for the library. */
async function loadSharp(): Promise<typeof Sharp> {
  const { default: sharp } = await import("sharp");
  sharp.cache(false);
  sharp.block({ operation: ["VipsForeignLoad"] });
  sharp.unblock({ operation: READERS });
  return sharp;
}

/** The picture as WebP, upright and no larger than `side` either way. */
export async function renderThumbnail(picture: Buffer, side: number): Promise<Buffer> {
  loading ??= loadSharp();
  const sharp = await loading;
  try {
    // The pixels are counted here, from the header alone, so that the refusal can name them.
    const image = sharp(picture, { limitInputPixels: false, failOn: "error", autoOrient: true });
    const { width, height } = await image.metadata();
    if (width * height > PREVIEW_LIMITS.picturePixels) {
      const limit = `${PREVIEW_LIMITS.picturePixels / 1e6} megapixels`;
      throw new TreelineError("too_large", `The picture has ${width} × ${height} pixels. The limit is ${limit}.`);
    }
    return await image
      .resize(side, side, { fit: "inside", withoutEnlargement: true })
      .webp({ quality: 80, effort: 1 })
      .timeout({ seconds: DEADLINE_SECONDS })
      .toBuffer();
  } catch (cause) {
    if (cause instanceof TreelineError) throw cause;
    if (cause instanceof Error && cause.message.includes("timeout")) {
      throw new TreelineError("too_large", `The picture takes more than ${DEADLINE_SECONDS} seconds to draw.`);
    }
    const detail = "The file is damaged, or not a JPEG, PNG, WebP, GIF, TIFF or AVIF picture.";
    throw new TreelineError("invalid_input", detail, { cause });
  }
}
