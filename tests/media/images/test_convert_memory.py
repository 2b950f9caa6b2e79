"""A good file is not called damaged when the computer's memory runs out."""

import freetype
import pytest
from PIL import Image, ImageCms, ImageFile


@pytest.mark.parametrize(
    ("owner", "name", "error"),
    [
        (ImageFile.ImageFile, "load", MemoryError()),
        (ImageFile.ImageFile, "load", OSError("out of memory error when reading image file")),
        (ImageCms, "ImageCmsProfile", MemoryError()),
        (Image.Image, "resize", MemoryError()),
    ],
)
def test_a_picture(refusal, saved, monkeypatch, owner, name, error):
    def fail(*_arguments, **_options):
        raise error

    source = saved(Image.new("RGB", (8, 8), "red"), "in.jpg", icc_profile=b"any")
    monkeypatch.setattr(owner, name, fail)
    assert "ran out of memory" in refusal(source, "--size", "4x4")


def test_a_font(refusal, saved, monkeypatch):
    def fail(*_arguments):
        raise freetype.FT_Exception(0x40)

    monkeypatch.setattr(freetype, "Face", fail)
    assert "ran out of memory" in refusal(saved(b"OTTO" + bytes(40), "in.otf"))
