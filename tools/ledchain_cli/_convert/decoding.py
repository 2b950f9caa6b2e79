"""Has Pillow decode one picture to 8-bit sRGB with alpha."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
from PIL import Image, UnidentifiedImageError


@contextmanager
def clear_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of size, which has its own limit, and of odd metadata
            yield
    except UnidentifiedImageError:
        raise ValueError("it is damaged, or is of a rare kind: save it again as a PNG") from None
    except Image.DecompressionBombError:
        raise ValueError("it has too many pixels to decode: shrink it first") from None
    except Exception as error:  # Pillow's decoders raise many types
        if isinstance(error, MemoryError) or "out of memory" in str(error):
            raise MemoryError from None
        raise ValueError(f"it is damaged or cannot be decoded ({error})") from None


def opened(content: bytes, kind: str) -> Image.Image:
    with clear_errors():
        return Image.open(io.BytesIO(content), formats=(kind,))


def rgba(picture: Image.Image) -> Image.Image:
    with clear_errors():
        picture.load()
        return _from_deep_grey(picture) if picture.mode.startswith("I") else _in_srgb(picture)


def _from_deep_grey(picture: Image.Image) -> Image.Image:
    """Pillow would clip 16 bits, and not scale them."""
    levels = np.asarray(picture)
    grey = Image.fromarray((levels >> 8).astype(np.uint8)).convert("RGBA")
    if "transparency" in picture.info:
        grey.putalpha(Image.fromarray(levels != picture.info["transparency"]).convert("L"))
    return grey


def _in_srgb(picture: Image.Image) -> Image.Image:
    plain = picture.convert("RGBA")
    if (profile := picture.info.get("icc_profile")) and picture.mode in ("CMYK", "RGB", "RGBA"):
        # The profile may be broken, or Pillow may have no colour management.
        with suppress(ValueError), clear_errors():
            from PIL import ImageCms

            own = ImageCms.ImageCmsProfile(io.BytesIO(profile))
            if "srgb" not in ImageCms.getProfileDescription(own).lower():
                srgb = ImageCms.createProfile("sRGB")
                managed = ImageCms.profileToProfile(picture, own, srgb, outputMode="RGB")
                assert managed
                managed.putalpha(plain.getchannel("A"))
                return managed
    return plain
