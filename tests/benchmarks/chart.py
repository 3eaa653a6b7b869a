"""Checks that benchmarks/chart draws the figures that it is given, and that names stay text."""
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
SVG = "{http://www.w3.org/2000/svg}"
OUTPUT = """\
g++ 12, -O2

json: validate <b> & "c" \x1b[0m
MB/s, ratio to PEGTL
                                    numbers            strings  geometric
                                    2.00 MB            1.00 MB       mean
PEGTL                            500  1.00x        1000  1.00x      1.00x
razbor lalr1                    4500  9.00x        9000  9.00x      9.00x
razbor descent                   500  1.00x        4000  4.00x      2.00x
</text><script>                 2000  4.00x        4000  4.00x      4.00x
  PEGTL: a note that ends like a row 10  7.00x

sql: recognise
MB/s, ratio to Bison 3, peak memory beyond the input
                                              queries
                                              1.00 MB
Bison 3                          100  1.00x    0.1 MB
razbor lalr1                     250  2.50x         ?

sql: recognise
At 10 times the size. MB/s, ratio to Bison 3, peak memory beyond the input
                                              queries
                                             10.00 MB
Bison 3                          100  1.00x    0.1 MB
razbor lalr1                     700  7.00x    0.1 MB
"""


def chart(given):
    return subprocess.run([sys.executable, ROOT / "benchmarks/chart"], input=given.encode(),
                          capture_output=True, check=False)


def main():
    picture = ElementTree.fromstring(chart(OUTPUT).stdout)
    assert {each.tag for each in picture} == {SVG + "title", SVG + "rect", SVG + "text"}
    *labels, caption = [each.text for each in picture.iter(SVG + "text")]
    assert labels == ["json", 'validate <b> & "c" ?[0m',
                      "</text><script>", "4.00×", "razbor descent", "2.00×", "PEGTL", "1.00×",
                      "sql", "recognise", "razbor lalr1", "2.50×", "Bison 3", "1.00×"], labels
    assert caption.endswith("g++ 12, -O2"), caption

    background, *bars = picture.iter(SVG + "rect")
    assert all(background.get(side) == picture.get(side) for side in ("width", "height"))
    widths = [float(bar.get("width")) for bar in bars]
    assert [round(width / widths[0], 2) for width in widths] == [1, 0.5, 0.25, 1, 0.4], widths
    assert [bar.get("fill") == bars[1].get("fill") for bar in bars] == [0, 1, 0, 1, 0]

    for broken, message in [("", b"no table"), (OUTPUT.replace("PEGTL    ", "other    "), b"no row")]:
        refused = chart(broken)
        assert refused.returncode == 1 and not refused.stdout and message in refused.stderr, refused


main()
