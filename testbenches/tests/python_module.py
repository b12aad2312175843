"""Tests of the Python module. python_test.cpp runs each class."""

import copy
import inspect
import io
import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
import time
import unittest
from fractions import Fraction
from pathlib import Path

import dctsim
import numpy
import pandas
from numpy.testing import assert_array_equal
from PIL import Image

ROOT = Path(__file__).parents[2]
T = numpy.array([[1, 1, 1, 1], [1, 0.5, -0.5, -1], [1, -1, -1, 1]])
DICE = numpy.random.default_rng(1)


def program(*words):
    return json.loads(subprocess.check_output(["dctsim", *words, "--json"]))


def picture(height, width):
    rows, columns = numpy.mgrid[:height, :width]
    return (120 + 90 * numpy.sin(rows / 5) * numpy.cos(columns / 7)).astype("uint8")


class Arrays(unittest.TestCase):
    def test_outputs_are_the_matrix_product_on_both_engines_again_and_again(self):
        x = DICE.integers(-2048, 2048, (500, 4))
        for options in ({}, {"lanes": 1}, {"stages": 5}):
            design = dctsim.Design(matrix=T, width=12, **options)
            for engine in ("fast", "systemc", "systemc"):
                assert_array_equal(design.simulate(x, engine=engine), x @ T.T)

    def test_blocks_in_two_dimensions(self):
        blocks = DICE.integers(-128, 128, (2, 7, 4, 4))
        for lanes in (None, 2):
            assert_array_equal(dctsim.Design(matrix=T, dims=2, lanes=lanes).simulate(blocks),
                               T @ blocks @ T.T)
        inverse = dctsim.Design(matrix=T, dims=2, inverse=True)
        assert_array_equal(inverse.simulate(blocks[0, 0, :3, :3]), T.T @ blocks[0, 0, :3, :3] @ T)

    def test_any_type_order_or_stride(self):
        design = dctsim.Design(matrix=T)
        x = DICE.integers(0, 100, (20, 8))[::-2, ::2]
        forms = [x.astype(kind) for kind in ("i1", ">i2", "u8", "f2", ">f4", "g", object)]
        for form in [*forms, x, numpy.asfortranarray(x), x.tolist(), pandas.DataFrame(x)]:
            assert_array_equal(design.simulate(form), x @ T.T)
        self.assertEqual(design.simulate(x[:0]).shape, (0, 3))
        assert_array_equal(design.simulate([True] * 4), [4, 0, 0])

    def test_nothing_is_wrapped_or_rounded(self):
        design = dctsim.Design(matrix=T)
        for value in (128, -129, 0.5, numpy.nan, numpy.inf, 2 ** 70):
            with self.assertRaisesRegex(dctsim.Error, r"x\[1, 2\]"):
                design.simulate([[0, 0, 0, 0], [0, 0, value, 0]])
        for x in (numpy.full(4, 2 ** 64 - 1, "u8"), [Fraction(1, 3)] * 4, [1j] * 4, ["1"] * 4,
                  [1, 2, 3], [[1], [2, 3]], 7, numpy.ma.array([1, 2, 3, 4], mask=[0, 1, 0, 0])):
            self.assertRaises(dctsim.Error, design.simulate, x)
        with self.assertRaisesRegex(dctsim.Error, "float64 would round"):
            dctsim.Design(matrix=[[2 ** 23, 2 ** 23 + 1]], width=32).simulate([1, 1])
        self.assertRaises(dctsim.Error, dctsim.Design, matrix=[[1, 0.1]])

    def test_an_encoder_gives_a_file_that_pillow_opens(self):
        original = picture(32, 48)
        file = dctsim.Design(encoder="grey", frame=(48, 32), quality=80).encode(original)
        error = numpy.asarray(Image.open(io.BytesIO(file)), float) - original
        self.assertLess(numpy.abs(error).mean(), 6)
        grey = dctsim.Design(encoder="grey", quality=80)
        self.assertEqual(grey.encode(original.astype("uint16")), file)
        for unfit in (original + 0.4, original.astype(int) - 100):
            self.assertRaisesRegex(dctsim.Error, r"picture\[", grey.encode, unfit)
        colour = numpy.dstack([original, original // 2, 255 - original])
        file = dctsim.Design(encoder="colour", quality=80).encode(colour)
        self.assertLess(numpy.abs(numpy.asarray(Image.open(io.BytesIO(file)), float)
                                  - colour).mean(), 10)

    def test_a_pillow_image_gives_its_picture_whatever_its_mode(self):
        greys = picture(16, 24)
        indexed = Image.fromarray(255 - greys)
        indexed.putpalette([255 - index for index in range(256) for _ in "RGB"])
        design = dctsim.Design(encoder="grey")
        self.assertEqual(design.encode(indexed), design.encode(greys))
        self.assertEqual(design.encode(Image.fromarray(greys > 120)),
                         design.encode(255 * (greys > 120)))
        results = dctsim.image([greys, indexed, Image.fromarray(greys).convert("LA")])["results"]
        self.assertEqual([result["psnr_db"] for result in results], [results[0]["psnr_db"]] * 3)
        for mode in ("CMYK", "HSV"):
            self.assertRaisesRegex(dctsim.Error, mode, design.encode, indexed.convert(mode))


class Commands(unittest.TestCase):
    def test_results_are_those_of_the_program(self):
        self.assertEqual(dctsim.sim(keep=3, clock_gating=True, truncate=False, target="sky130",
                                    gaps=(2, 1), vectors=50),
                         program("sim", "--keep=3", "--clock-gating", "--target=sky130",
                                 "--gaps=2:1", "--vectors=50"))
        sweep = dctsim.explore(design=["lodct", "rdct"], keep=range(3, 5), truncate=[False, True])
        self.assertEqual(sweep, program("explore", "--design=lodct,rdct", "--keep=3,4",
                                        "--truncate=all"))
        table = pandas.json_normalize(sweep["points"])
        self.assertEqual(list(table["design.keep"]), [3, 3, 4, 4] * 2)

    def test_every_option_is_a_documented_keyword(self):
        for name in "list sim hil image paper export synth calibrate explore discover".split():
            function = getattr(dctsim, name)
            listed = subprocess.check_output(["dctsim", name, "--help"], text=True)
            for line in listed.splitlines():
                keyword = line.split()[0][2:].replace("-", "_") if line[:4] == "  --" else "json"
                if keyword not in ("json", "help"):
                    self.assertIn(keyword, inspect.signature(function).parameters)
                    self.assertIn(f"\n{keyword} : ", function.__doc__)

    def test_an_array_stands_for_any_file(self):
        Image.fromarray(picture(16, 24)).save("a.png")
        from_file = dctsim.image(Path("a.png"))["results"][0]["psnr_db"]
        results = dctsim.image([picture(16, 24), picture(8, 8)])["results"]
        self.assertEqual(results[0]["psnr_db"], from_file)
        self.assertEqual(results[1]["path"], "image2.npy")
        sweep = dctsim.explore(matrix={"a": T, "b": T[:2]}, images=["a.png", picture(8, 8)])
        self.assertEqual([point["design"]["name"] for point in sweep["points"]], ["a", "b"])
        Image.fromarray(picture(8, 8)).save("b.png")
        saved = dctsim.explore(matrix=T, images=["a.png", "b.png"])["points"][0]
        self.assertEqual(saved["quality"], sweep["points"][0]["quality"])
        self.assertEqual(program("sim", "--images=a.png",
                                 "--images=b.png")["run"]["vectors"], (6 + 1) * 8)
        self.assertIn("--images a.png --images b.png", saved["command"])
        self.assertEqual(dctsim.sim(matrix=T, input=numpy.ones((5, 4)))["run"]["vectors"], 5)

    def test_errors_warnings_and_failed_checks(self):
        with self.assertRaisesRegex(dctsim.Error, "Did you mean '--stages'"):
            dctsim.sim(stagse=2)
        with self.assertRaisesRegex(dctsim.Error, "--width"):
            dctsim.Design(width=99)
        self.assertRaises(dctsim.Error, dctsim.sim, truncate="no")
        self.assertRaisesRegex(dctsim.Error, "takes FILE", dctsim.sim, saif=False)
        self.assertRaisesRegex(dctsim.Error, "belongs to a run", dctsim.Design, rate=0.5)
        with self.assertRaises(dctsim.CheckFailed) as failure:
            dctsim.sim(fault="add_0", vectors=20)
        self.assertGreater(failure.exception.report["run"]["mismatches"], 0)
        with self.assertWarns(dctsim.DesignWarning) as warning:
            dctsim.Design(stages=60)
        self.assertEqual(warning.filename, __file__)

    def test_a_design_estimates_exports_and_draws_itself(self):
        design = dctsim.Design(matrix=T, width=12, target="sky130")
        self.assertEqual(design.estimate(), dctsim.sim(matrix=T, width=12,
                                                       target="sky130")["estimate"])
        design.export("rtl", name="core")
        self.assertIn("module core", Path("rtl/core.v").read_text())
        self.assertRaises(dctsim.Error, design.export, "rtl", keep=1)
        self.assertEqual(pickle.loads(pickle.dumps(design)).outputs, design.outputs)
        self.assertTrue(design._repr_svg_().startswith("<svg"))

    def test_ctrl_c_stops_a_long_call_while_other_threads_run(self):
        def interrupt_once_it_writes():
            while not list(Path("out").iterdir()):
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        Path("out").mkdir()
        threading.Thread(target=interrupt_once_it_writes).start()
        self.assertRaises(KeyboardInterrupt, dctsim.sim, vectors=1e12, output="out/words.csv")
        self.assertEqual(list(Path("out").iterdir()), [])
        self.assertEqual(dctsim.sim(vectors=8)["run"]["mismatches"], 0)


class Designs(unittest.TestCase):
    def test_it_needs_no_file_after_it_is_made(self):
        target = ROOT / "models/estimator/targets/sky130.json"
        Path("cells.json").write_bytes(target.read_bytes())
        Path("m.py").write_text("A = [[1, 1], [1, -1]]\nB = [[1, 0.49], [2, -1]]\n")
        Path("g.graph").write_text("a = x0 + (x1 >> 1)\nb = (x0 << 1) - x1\ny0 = a\ny1 = b\n")
        sources = [{"matrix": "m.py:B", "round_bits": 2, "target": "cells.json"},
                   {"graph_file": Path("g.graph")}]
        made = [(dctsim.Design(**options), dctsim.export(**options, out="rtl", vectors=8))
                for options in sources]
        Path("m.py").write_text("B = [[1, 1], [1, -1]]\n")
        Path("g.graph").unlink()
        Path("cells.json").write_text("{}")
        Path("elsewhere").mkdir()
        self.addCleanup(os.chdir, Path.cwd())
        for folder in (".", "elsewhere"):
            os.chdir(folder)
            for design, report in made:
                for same in (design, copy.copy(design), copy.deepcopy(design),
                             pickle.loads(pickle.dumps(design))):
                    assert_array_equal(same.simulate([4, 2]), [5, 6])
                    self.assertEqual(same.export("rtl", vectors=8), report)

    def test_it_outlives_a_forked_child(self):
        script = ("import dctsim, os, sys; design = dctsim.Design(matrix=[[1, 1], [1, -1]])\n"
                  "os.wait() if os.fork() else sys.exit()\n"
                  "design.estimate(vectors=8)")
        subprocess.run([sys.executable, "-c", script], check=True)

    def test_an_export_does_not_replace_its_source(self):
        Path("mine.graph").write_text("# Drawn by hand\na = x0 + x1\ny0 = a\n")
        self.assertRaisesRegex(dctsim.Error, "both an input and an output",
                               dctsim.Design(graph_file="mine.graph").export)

    def test_a_run_cannot_change_the_hardware(self):
        design = dctsim.Design(width=10)
        for line in ("design = rdct", "width = 12", "truncation"):
            Path("c.conf").write_text(line)
            self.assertRaisesRegex(dctsim.Error, "c.conf, would change the hardware",
                                   design.export, "o", config="c.conf")
        self.assertRaisesRegex(dctsim.Error, "would change", design.estimate, gating=True)
        self.assertFalse(Path("o").exists())
        Path("c.conf").write_text("width = 10\nname = named\n")
        self.assertEqual(design.export("o", config="c.conf")["module"], "named")


class IgnoredChildren(unittest.TestCase):
    def setUp(self):
        self.addCleanup(signal.signal, signal.SIGCHLD,
                        signal.signal(signal.SIGCHLD, signal.SIG_IGN))

    def test_calls_work_and_leave_the_signal_ignored(self):
        assert_array_equal(dctsim.Design(matrix=T).simulate([1, 1, 1, 1]), [4, 0, 0])
        self.assertEqual(dctsim.sim(vectors=8)["run"]["mismatches"], 0)
        self.assertRaisesRegex(dctsim.Error, "--width", dctsim.sim, width=99)
        child = os.posix_spawn("/bin/true", ["true"], {})
        self.assertRaises(ChildProcessError, os.waitpid, child, 0)

    def test_outside_tools_give_their_status(self):
        self.assertIn("design", program("synth", "--keep=1", "--target=osu018", "--vectors=8"))
        Path("yosys").write_text("#!/bin/sh\nexit 7\n")
        Path("yosys").chmod(0o755)
        failed = subprocess.run(["dctsim", "synth", "--keep=1", "--target=osu018", "--vectors=8"],
                                env={**os.environ, "PATH": ".:" + os.environ["PATH"]},
                                capture_output=True, text=True)
        self.assertIn("yosys failed with status 7", failed.stderr)


class Pip(unittest.TestCase):
    def test_an_editable_install_points_to_its_build(self):
        shutil.copytree(ROOT / "tools/python", "tools/python")
        for name in ("pyproject.toml", "CMakeLists.txt"):
            shutil.copy(ROOT / name, name)
        # The build that is under test stands in for a new one.
        Path("build-editable").mkdir()
        Path("build-editable/python").symlink_to(Path(dctsim.__file__).parents[1])
        subprocess.run([sys.executable, "-m", "venv", "fresh"], check=True)
        Path("fresh/bin/cmake").symlink_to("/bin/true")
        settings = {"PATH": f"{Path.cwd()}/fresh/bin:/usr/bin"}
        subprocess.run(["pip", "install", "--no-index", "-e", "."], env=settings, check=True)
        found = subprocess.check_output(["python", "-Bc", "import dctsim; print(dctsim.__file__)"],
                                        env=settings, text=True)
        self.assertIn("/build-editable/python/dctsim/", found)


if __name__ == "__main__":
    unittest.main()
