"""Writes one group of image files with other libraries, and prints what each must give, as JSON.

A case has `file` and `says`, a part of the reader's messages, which is empty if there must be none.
A readable one has `width`, `pixels` and `tolerance` too; any other must be refused.
"""

import json
import struct
import subprocess
import sys
import zlib
from pathlib import Path
from typing import Any, Callable

import numpy as np
import tifffile
from PIL import Image, ImageOps

RANDOM = np.random.default_rng(1)
HEIGHT, WIDTH = 37, 43
RGB = RANDOM.integers(0, 256, (HEIGHT, WIDTH, 3), dtype=np.uint8)
GREY = RANDOM.integers(0, 256, (HEIGHT, WIDTH), dtype=np.uint8)
GREY[0, :2] = 0, 255
CASES: list[dict[str, Any]] = []


def gives(file: str, picture: Any, says: str = "", tolerance: int = 0, **more: int) -> None:
    levels = np.asarray(picture, dtype=float)
    if levels.ndim == 3:
        levels = levels @ [0.298936021293776, 0.587043074451121, 0.114020904255103]
    pixels = np.floor(levels + 0.5).astype(int).ravel().tolist()
    CASES.append(dict(file=file, says=says, width=levels.shape[1], pixels=pixels,
                      tolerance=tolerance, **more))


def refused(file: str, says: str, **more: int) -> None:
    CASES.append(dict(file=file, says=says, **more))


def new_name(ending: str) -> str:
    return f"{len(CASES)}.{ending}"


def raw(content: bytes, ending: str = "pnm") -> str:
    Path(new_name(ending)).write_bytes(content)
    return new_name(ending)


def tiff(samples: Any, **options: Any) -> str:
    tifffile.imwrite(new_name("tif"), samples, **options)
    return new_name("tif")


def saved(picture: Any, ending: str, **options: Any) -> str:
    image = picture if isinstance(picture, Image.Image) else Image.fromarray(picture)
    image.save(new_name(ending), **options)
    return new_name(ending)


def run(command: str, file: str) -> str:
    subprocess.run([*command.split(), file], check=True, capture_output=True)
    return file


def converted(picture: Any, options: str, ending: str = "tif") -> str:
    Image.fromarray(picture).save("source.png")
    return run(f"convert source.png {options}", new_name(ending))


def viewed(file: str) -> Any:
    return np.asarray(ImageOps.exif_transpose(Image.open(file)).convert("RGB"))


def cut(file: str) -> str:
    content = Path(file).read_bytes()
    return raw(content[:len(content) * 2 // 3], file.split(".")[-1])


def netpbm_bytes(samples: Any, maximum: int, is_plain: bool) -> bytes:
    kind = (2 if is_plain else 5) + samples.ndim - 2
    header = f"P{kind} # a comment\n{WIDTH}\t{HEIGHT}\n#9 9\n{maximum}\n".encode()
    if is_plain:
        return header + " ".join(map(str, samples.ravel())).encode()
    return header + bytes(samples.astype(">u2" if maximum > 255 else "u1"))


def netpbm() -> None:
    for maximum in 1, 3, 15, 100, 254, 255, 256, 1000, 1023, 4095, 65534, 65535:
        for is_plain in False, True:
            for shape in GREY.shape, RGB.shape:
                samples = RANDOM.integers(0, maximum + 1, shape)
                file = raw(netpbm_bytes(samples, maximum, is_plain))
                gives(file, samples * 255 / maximum, tolerance=len(shape) - 2)
                refused(cut(file), "cut short in row")
                if maximum not in (255, 65535) or is_plain:
                    samples[2, 5] = maximum + 1
                    refused(raw(netpbm_bytes(samples, maximum, is_plain)), "row 3")
    for options in "", "-compress none":
        file = converted(GREY > 127, options, "pbm")
        gives(file, 255 * (GREY > 127))
        refused(cut(file), "cut short")


def netpbm_edges() -> None:
    whole = netpbm_bytes(GREY, 255, False)
    gives(raw(whole + b"\n"), GREY)
    gives(raw(whole + whole), GREY, "several pictures")
    gives(raw(whole + b"\0\0"), GREY, "followed by 2 bytes")
    gives(raw(b"P1 3 1 010"), [[255, 0, 255]])
    gives(raw(b"P2\r\n2 1\r\n255\r\n7 # seven\r\n9\r\n# end"), [[7, 9]])
    gives(raw(b"P5 2 1 255\n\n#"), [[10, 35]])
    refused(raw(whole + bytes(GREY)), "more samples")
    refused(raw(whole.replace(b"\n255\n", b"\n255\r\n", 1)), "CR LF")
    refused(raw(b"P2 2 1 255 1.5 2.5"), "")
    refused(raw(b"P2 2 1 255 0.5 0.25"), "")
    refused(raw(b"P2 2 1 255 1 -2"), "row 1")
    refused(raw(b"P2 1 1 0 0"), "header")
    refused(raw(b"P2 1 1 65536 0"), "header")
    refused(raw(b"P5 1 1 4294967295\n1234"), "maximum of 1 to 65535")
    refused(raw(b"P5 4"), "cut short")
    refused(raw(b"P5 0 0 255\n"), "no pixels")
    refused(raw(b"P5 60000 60000 255\n"), "the limit")


def ranges() -> None:
    for kind in "f2", "f4", "f8":
        for order in "<>":
            gives(tiff((GREY / 255).astype(kind), byteorder=order), GREY, "range 0 to 1 is")
            gives(tiff(GREY.astype(kind), byteorder=order), GREY, "range 0 to 255 is")
    gives(tiff(RGB.astype("f4"), photometric="rgb"), RGB, "0 to 255", 1)
    gives(run("tiffcp -c zip:3 " + tiff(GREY.astype("f4")), "predicted.tif"), GREY, "0 to 255")
    gives(tiff(GREY * 257.0), GREY, "range 0 to 65535")
    gives(tiff(GREY * 0.0), GREY * 0, "range 0 to 1")
    gives(tiff(GREY * 1.05 - 5), np.clip(GREY * 1.05 - 5, 0, 255), "clipped", 1)
    for samples in GREY / 50, GREY * 4.0, GREY - 128.0, GREY / 128 - 1, GREY * 1e6, GREY * 1e-9:
        refused(tiff(samples), "no range evident")
    for kind in "f2", "f4", "f8":
        for value, name in (np.nan, "NaN"), (-np.inf, "infinite"):
            samples = GREY.astype(kind)
            samples[1, 2] = value
            refused(tiff(samples), f"row 2, column 3 is {name}")
    wide = GREY.astype("i8")
    for kind in "i2", "i4", "u4", "i8", "u8":
        gives(tiff(wide.astype(kind), byteorder=">"), GREY, "range 0 to 255")
        refused(tiff((wide * 8).astype(kind)), "--bit-depth")
    refused(tiff((wide - 128).astype("i1")), "signed samples run from -128 to 127")
    refused(converted(GREY, "-define quantum:format=signed -depth 16"), "signed")
    gives(tiff(np.round(wide / 255 * 32767).astype("i2")), GREY, "range 0 to 32767")
    gives(tiff((wide * 0x01010101).astype("u4")), GREY, "range 0 to 4294967295")
    refused(tiff((wide * 8 - 1024).astype("i2")), "signed samples run from -1024")
    refused(tiff(GREY.astype("c8")), "complex")


def bit_depths() -> None:
    writers: list[Callable[[Any], str]] = [
        tiff, lambda s: saved(s, "png"), lambda s: raw(netpbm_bytes(s, 65535, False))]
    for bits in range(8, 15):
        samples = np.round(GREY / 255 * (2**bits - 1)).astype("u2")
        for write in writers:
            gives(write(samples), samples / 257, f"--bit-depth {bits}")
            gives(write(samples), GREY, bit_depth=bits)
            gives(write(samples), samples / 257, "narrow" if bits < 13 else "", bit_depth=16)
            refused(write(samples), f"--bit-depth {bits - 1} allows", bit_depth=bits - 1)
    twelve = np.round(GREY / 255 * 4095)
    for kind in "f4", "i2", "u4":
        gives(tiff(twelve.astype(kind)), GREY, bit_depth=12)
    refused(tiff(twelve - 1), "run from -1", bit_depth=12)
    gives(tiff((4095 - twelve).astype("u2"), photometric="miniswhite"), GREY, bit_depth=12)
    gives(tiff(RGB.astype("u2"), photometric="rgb"), RGB, bit_depth=8)
    gives(tiff((GREY // 8).astype("u2") * 257), GREY // 8)
    gives(saved(GREY, "png"), GREY, "does not apply", bit_depth=10)


def tiff_layouts() -> None:
    layouts: list[dict[str, Any]] = [
        {}, {"tile": (16, 32)}, {"rowsperstrip": 5}, {"bigtiff": True}, {"byteorder": ">"},
        {"compression": "zlib", "predictor": True}]
    for options in layouts:
        for colour in RGB, RGB.astype("u2") * 257:
            gives(tiff(colour, photometric="rgb", **options), RGB)
            planes = np.moveaxis(colour, 2, 0)
            gives(tiff(planes, photometric="rgb", planarconfig="separate", **options), RGB)
        gives(tiff(255 - GREY, photometric="miniswhite", **options), GREY)
        refused(cut(tiff(GREY, **options)), "cannot be decoded as TIFF")
    for bits in 10, 12, 14, 24, 32:
        for order in "lsb", "msb":
            file = converted(GREY, f"-depth {bits} -define tiff:endian={order}")
            gives(file, GREY, "is assumed" if bits > 16 else "")
    gives(converted(GREY // 17 * 17, "-depth 4"), GREY // 17 * 17)
    for compression in "raw", "group4", "packbits":
        gives(saved(GREY > 127, "tif", compression=compression), 255 * (GREY > 127))
    palette = RANDOM.integers(0, 256, (3, 256)).astype("u2")
    for step in 1, 257:
        gives(tiff(GREY, photometric="palette", colormap=palette * step), palette.T[GREY])
    gives(tiff(np.stack([GREY, GREY // 2])), GREY, "several pages")
    gives(tiff(GREY, subfiletype=1), GREY, "preview")
    gives(tiff(RGB, photometric="minisblack", planarconfig="contig"), RGB[..., 0], "3 channels")


def with_exif_chunk(file: str, exif: bytes, before: bytes) -> str:
    content = Path(file).read_bytes()
    at = content.index(before) - 4
    body = b"eXIf" + exif
    chunk = struct.pack(">I", len(exif)) + body + struct.pack(">I", zlib.crc32(body))
    return raw(content[:at] + chunk + content[at:], "png")


def orientations() -> None:
    for turn in range(1, 9):
        for order, mark in ("<", b"II"), (">", b"MM"):
            exif = mark + struct.pack(order + "HIHHHIHHI", 42, 8, 1, 274, 3, 1, turn, 0, 0)
            file = saved(GREY, "jpg", exif=b"Exif\0\0" + exif)
            gives(file, viewed(file))
            upright = viewed(saved(GREY, "png", exif=exif))
            for before in b"IDAT", b"IEND":
                gives(with_exif_chunk(saved(GREY, "png"), exif, before), upright)
            tags = [(274, "H", 1, turn)]
            gives(tiff(GREY, byteorder=order, extratags=tags), upright)
        for tile in None, (16, 16):
            ycbcr = np.dstack([GREY, GREY * 0 + 128, GREY * 0 + 128])
            gives(tiff(ycbcr, photometric="ycbcr", extratags=tags, tile=tile), upright)
    exiftool = "exiftool -n -overwrite_original "
    for tags_set, says in (("-IFD0:Orientation=6 -XMP:Title=a", ""), ("-IFD1:Orientation=6", ""),
                           ("-IFD0:Orientation=0", ""), ("-IFD0:Orientation=9", "is ignored")):
        file = run(exiftool + tags_set, saved(GREY, "jpg"))
        gives(file, viewed(file), says)
    xmp = b"http://ns.adobe.com/xap/1.0/\0<x:xmpmeta/>"
    content = Path(saved(GREY, "jpg", exif=b"Exif\0\0" + exif)).read_bytes()
    file = raw(content[:2] + b"\xff\xe1" + struct.pack(">H", len(xmp) + 2) + xmp + content[2:])
    gives(file, viewed(file))
    gives(tiff(GREY, extratags=[(274, "H", 1, 9)]), GREY, "orientation is ignored")


def colour_spaces() -> None:
    inks = Image.fromarray(np.dstack([RGB, GREY]), "CMYK")
    for ending in "tif", "jpg":
        file = saved(inks, ending)
        gives(file, viewed(file), "CMYK", 1)
        file = converted(RGB, "-colorspace cmyk", ending)
        gives(file, viewed(file), "CMYK", 1)
        refused(saved(inks, ending, icc_profile=bytes(200)), "CMYK with an ICC profile")
    ycbcr = Image.fromarray(RGB).convert("YCbCr")
    gives(saved(ycbcr, "tif"), RGB, tolerance=2)
    for compression in "jpeg", "jpeg:r":
        file = run(f"tiffcp -r 16 -c {compression} {saved(RGB, 'tif')}", f"{compression[-1]}.tif")
        gives(file, viewed(file))
    refused(tiff(RGB.astype("u2"), photometric="ycbcr"), "YCbCr")
    refused(converted(RGB, "-colorspace lab"), "CIELab")
    for number, name in (9, "ICCLab"), (10, "ITULab"), (32803, "CFA"), (32845, "LogLuv"):
        refused(run(f"tiffset -s 262 {number}", tiff(RGB)), name)
    refused(run("tiffset -s 332 2", saved(inks, "tif")), "inks other than CMYK")


def alpha_and_damage() -> None:
    for ending in "png", "tif":
        gives(saved(np.dstack([RGB, GREY]), ending), RGB, "alpha is ignored")
        gives(saved(np.dstack([GREY, GREY]), ending), GREY, "alpha is ignored")
        gives(saved(np.dstack([RGB, GREY * 0 + 255]), ending), RGB)
    gives(converted(np.dstack([RGB, GREY]), "", "bmp"), RGB, "alpha is ignored")
    gives(converted(RGB, "", "bmp"), RGB)
    gives(saved(np.dstack([RGB, GREY * 0 + 255]), "bmp"), RGB)
    gives(saved(GREY, "png", transparency=0), GREY, "alpha is ignored")
    dimmed = np.dstack([GREY // 5, GREY * 0 + 51])
    file = tiff(dimmed, photometric="minisblack", extrasamples=["assocalpha"])
    gives(file, GREY // 5 * 5, "alpha")
    gives(saved(GREY, "png", save_all=True, append_images=[Image.fromarray(GREY // 2)]), GREY,
          "2 frames")
    for ending in "png", "jpg", "bmp":
        refused(cut(saved(RGB, ending)), "cannot be decoded")
    file = saved(RGB, "jpg")
    content, picture = Path(file).read_bytes(), viewed(file)
    refused(raw(content[:-300] + content[-2:], "jpg"), "cannot be decoded")
    at = content.index(b"\xff\xdb")
    gives(raw(content[:at] + b"junk" + content[at:], "jpg"), picture, "damaged")
    refused(raw(content[:at] + b"junk" + content[at:-300], "jpg"), "cannot be decoded")
    file = saved(RGB, "tif", compression="jpeg")
    content = Path(file).read_bytes()
    refused(raw(content[:200] + b"\xff\xd9" + content[202:], "tif"), "cannot be decoded")


def end_markers() -> None:
    for options in {}, {"progressive": True}:
        file = saved(RGB, "jpg", **options)
        content, picture = Path(file).read_bytes(), viewed(file)
        for lost in 1, 2:
            gives(raw(content[:-lost], "jpg"), picture, "end marker is missing")
        for end in -4, -40, content.rindex(b"\xff\xda"):
            refused(raw(content[:end], "jpg"), "cannot be decoded")


def bmp(words: Any, masks: tuple[int, ...], header_size: int = 40, top_down: bool = False) -> bytes:
    """With no masks, it is a plain file of 5 bits a colour."""
    rows = [bytes(row) + bytes(-row.nbytes % 4) for row in (words if top_down else words[::-1])]
    compression = 0 if not masks else 6 if len(masks) == 4 and header_size == 40 else 3
    header = struct.pack(f"<IiiHHI20x{len(masks)}I", header_size, WIDTH,
                         -HEIGHT if top_down else HEIGHT, 1, 8 * words.itemsize, compression,
                         *masks).ljust(header_size, b"\0")
    start, pixels = 14 + len(header), b"".join(rows)
    return struct.pack("<2sI4xI", b"BM", start + len(pixels), start) + header + pixels


def bit_fields() -> None:
    # Each field is its lowest bit and its width.
    layouts = [("<u2", (10, 5), (5, 5), (0, 5)), ("<u2", (11, 5), (5, 6), (0, 5)),
               ("<u2", (0, 5), (5, 6), (11, 5)), ("<u2", (8, 4), (4, 4), (0, 4), (12, 4)),
               ("<u2", (4, 2), (1, 3), (0, 1)), ("<u4", (24, 8), (16, 8), (8, 8)),
               ("<u4", (20, 10), (10, 10), (0, 10), (30, 2)), ("<u4", (25, 7), (7, 18), (0, 7))]
    for kind, *fields in layouts:
        tops = np.array([2**bits - 1 for _, bits in fields])
        samples = RANDOM.integers(0, tops + 1, (HEIGHT, WIDTH, len(fields)))
        units = np.array([2**low for low, _ in fields])
        words, masks = (samples @ units).astype(kind), tuple(tops * units)
        picture = (samples / tops * 255)[..., :3]
        says = "alpha is ignored" if len(fields) == 4 else ""
        for top_down in False, True:
            for header_size in 40, 56, 108, 124:
                gives(raw(bmp(words, masks, header_size, top_down), "bmp"), picture, says, 1)
            if fields[0] == (10, 5):
                gives(raw(bmp(words, (), top_down=top_down), "bmp"), picture, tolerance=1)
        gives(raw(bmp(np.full_like(words, sum(masks)), masks), "bmp"), GREY * 0 + 255)
        refused(cut(raw(bmp(words, masks), "bmp")), "cut short")
    for subtype in "RGB565", "RGB555":
        file = converted(RGB, f"-define bmp:subtype={subtype}", "bmp")
        gives(file, viewed(file), tolerance=1)
    words = GREY.astype("<u2")
    refused(raw(bmp(words, (0xf100, 0xe0, 0x1f)), "bmp"), "mask 0xf100")
    refused(raw(bmp(words, (0xff0000, 0xff00, 0xff)), "bmp"), "mask 0xff0000")
    refused(raw(bmp(words, (0, 0, 0)), "bmp"), "all 0")


def frames() -> None:
    def content(picture: Any, ending: str, **options: Any) -> bytes:
        return Path(saved(picture, ending, **options)).read_bytes()

    small = GREY[:8, :8]
    for ending in "jpg", "png", "bmp":
        first, other = content(GREY, ending), content(255 - GREY, ending)
        picture = viewed(raw(first, ending))
        gives(raw(first + other + content(small, ending), ending), picture, "3 frames")
        gives(raw(first + b"trailing \xff\xd8\xff bytes" * 3, ending), picture)
    first, thumbnail = content(GREY, "jpg"), content(small, "jpg")
    picture = viewed(raw(first, "jpg"))
    gives(raw((first + bytes(5)) * 4, "jpg"), picture, "4 frames")
    gives(raw(first + first[:-50], "jpg"), picture, "2 frames")
    gives(raw(first + b"a maker's trailer" + thumbnail, "jpg"), picture)
    exif = b"Exif\0\0II*\0\10" + bytes(9) + thumbnail
    gives(raw(content(GREY, "jpg", exif=exif), "jpg"), picture)
    gives(raw(content(GREY, "jpg", exif=exif) * 2, "jpg"), picture, "2 frames")
    for second, says in (small, ""), (255 - GREY, "2 frames"):
        gives(saved(GREY, "mpo", save_all=True, append_images=[Image.fromarray(second)]), picture,
              says)
    more = [Image.fromarray(GREY // 2), Image.fromarray(GREY // 3)]
    for is_apart in False, True:
        gives(saved(GREY, "png", save_all=True, append_images=more, default_image=is_apart), GREY,
              "3 frames")
    gives(tiff(np.stack([GREY] * 5), imagej=True, truncate=True), GREY, "several pages")
    gives(tiff(GREY, imagej=True), GREY)


def narrow_ranges() -> None:
    warm = GREY.astype("u2") * 2 + 29800
    writers: list[Callable[[Any], str]] = [
        tiff, npy, lambda s: saved(s, "png"), lambda s: raw(netpbm_bytes(s, 65535, False)),
        lambda s: npy(s / 65535), lambda s: tiff(s.astype("f4")), lambda s: tiff(s.astype("u4"))]
    for write in writers:
        gives(write(warm), warm / 257, "only 3 grey levels")
    twelve = GREY.astype("u2") // 4 + 2000
    gives(tiff(twelve), twelve / 4095 * 255, "narrow", bit_depth=12)
    gives(raw(netpbm_bytes(twelve, 4095, False)), twelve / 4095 * 255, "narrow")
    gives(run("convert -normalize " + tiff(warm), "stretched.png"), GREY, tolerance=8)
    warm[0, :2] = 0, 65535
    gives(tiff(warm), warm / 257, "only 5 grey levels")
    for plain in np.full_like(warm, 30000), (GREY // 32 + 100).astype("u2") * 257:
        gives(tiff(plain), plain / 257)


def npy(samples: Any) -> str:
    np.save(new_name("npy"), samples)
    return new_name("npy")


def arrays() -> None:
    for samples in GREY, np.asfortranarray(GREY), GREY.astype("u2") * 257, GREY[..., None]:
        gives(npy(samples), GREY)
    for samples in RGB, np.asfortranarray(RGB):
        gives(npy(samples), RGB, "taken as RGB")
    gives(npy(GREY > 127), 255 * (GREY > 127))
    gives(npy(GREY / 255), GREY, "range 0 to 1 is")
    gives(npy(GREY.astype("i8")), GREY, "range 0 to 255")
    refused(npy(GREY - 128.0), "no range evident")
    for samples in GREY[0], np.moveaxis(RGB, 2, 0):
        refused(npy(samples), "a picture is rows x columns")


def videos() -> None:
    def video(tags: str, *frames: bytes) -> str:
        header = f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F25:1 {tags}\n".encode()
        return raw(header + b"".join(b"FRAME\n" + frame for frame in frames), "y4m")

    full = " XCOLORRANGE=FULL"
    for tag, chroma in ("Cmono", 0), ("", 22 * 19), ("C422", 22 * HEIGHT), ("C444", GREY.size):
        frame = bytes(GREY) + bytes(2 * chroma)
        gives(video(tag + full, frame), GREY)
        gives(video(tag, frame), GREY, "coded as stored")
        gives(video(tag + full, frame, frame[::-1]), GREY, "2 frames")
        refused(video(tag, frame[:-1]), "cut short")
        refused(video(tag, frame + b"x"), "more samples")
    deep = np.round(GREY / 255 * 1023).astype("<u2").tobytes()
    gives(video("C444p10" + full, deep * 3), GREY)
    refused(video("Cmono9", deep), "above the maximum")
    refused(video("C444alpha", deep * 2), "colour space")


if __name__ == "__main__":
    globals()[sys.argv[1]]()
    print(json.dumps(CASES))
