# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the man page from the program's own help. Usage: man_page.py EMSCAN OUTPUT"""

import re
import subprocess
import sys
from pathlib import Path

ENDING = r""".SH VALUES
Frequencies are written like 1602e6, 1602M or 406.025MHz. Times are ISO 8601, in UTC unless a zone is given.
A site is LAT,LON[,HEIGHT_M]. Azimuth runs clockwise from true north.
.SH EXIT STATUS
0 when done, 1 on a failure while running, and 2 for bad usage or input.
.SH FILES
.TP
.I share/doc/gr\-emscan/README.md
The manual, under the prefix of the installation.
.TP
.I share/gr\-emscan/examples
Station files, studies and flowgraphs.
.TP
.I /etc/emscan/NAME.toml
The station of the service emscan\-track@NAME.
.SH SEE ALSO
.BR gnuradio\-companion (1),
.BR rotctld (1),
.BR gpsd (8)
"""


def roff(text: str) -> str:
    return r"\&" + text.replace("\\", r"\e").replace("-", r"\-")


def entries(help_text: str) -> list[tuple[str, str]]:
    """Each indented term with its description, which a long term pushes to the next line."""
    return re.findall(r"^  (\S.*?)(?: {2,}|\n {6,})(\S.*)$", help_text, re.M)


def main(emscan: str, output: str) -> None:
    def ask(*words: str) -> str:
        return subprocess.check_output([emscan, *words], text=True, timeout=120)

    lines = [f'.TH EMSCAN 1 "" "{ask("--version").strip()}"', ".nh", ".ad l", ".SH NAME",
             r"emscan \- spectrum monitoring with an SDR and a rotator", ".SH SYNOPSIS", ".B emscan",
             r"\fICOMMAND\fR [\fIOPTIONS\fR]", ".SH DESCRIPTION",
             r"Start with \fBemscan demo\fR, which needs no radio. Results go to the standard output, as a table or",
             r"with \fB\-\-json\fR as JSON. Progress and warnings go to the standard error.", ".SH COMMANDS"]
    for name, summary in entries(ask("--help").split("Subcommands:")[1]):
        lines += [f".SS {roff(name)}", roff(summary) + "."]
        for term, meaning in entries(ask(name, "--help")):
            if not term.startswith(("-h,", "--json")):
                lines += [".TP", r"\fB" + roff(term.split(" Excludes:")[0]) + r"\fR", roff(meaning)]
    Path(output).write_text("\n".join(lines) + "\n" + ENDING, encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
