"""Seeded pictures and clips."""

import random

from PIL import Image, ImageFilter

SIZE = (128, 96)
# Left, top, right and bottom of the tile that damaged() changes.
DAMAGE = (64, 32, 96, 64)


def noise(size, seed):
    return Image.frombytes("RGB", size, random.Random(seed).randbytes(3 * size[0] * size[1]))


def texture(size=SIZE):
    return noise(size, 1).filter(ImageFilter.GaussianBlur(1))


def damaged(picture, amount, box=DAMAGE):
    """With every code in the box raised."""
    copy = picture.copy()
    copy.paste(picture.crop(box).point(lambda code: code + amount), box)
    return copy


def write_pan(path, amounts):
    """A grey clip that moves left by 3 pixels a frame, and has one amount of damage for each frame."""
    width, height = SIZE
    scene = texture((width + 3 * len(amounts), height)).getchannel("G")
    with open(path, "wb") as clip:
        clip.write(f"YUV4MPEG2 W{width} H{height} F25:1 Ip Cmono\n".encode())
        for index, amount in enumerate(amounts):
            frame = scene.crop((3 * index, 0, 3 * index + width, height))
            clip.write(b"FRAME\n" + damaged(frame, amount).tobytes())
