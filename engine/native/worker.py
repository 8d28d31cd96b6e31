"""A process that compiles into the cache.

It reads pickled equations from its standard input, and writes a line to its standard output whenever it is free.
"""

import gc
import os
import pickle
import sys
from pathlib import Path

from sundeck.engine.native import object_files
from sundeck.engine.native.equations import Equations
from sundeck.engine.native.support import working_numba

FREE = b"free\n"
YOUNG_OBJECTS = 100_000  # between garbage collections, which otherwise take a tenth of the compiler's time


def serve(folder: Path) -> None:
    gc.set_threshold(YOUNG_OBJECTS)
    with working_numba():
        from sundeck.engine.native import jit

        jit.start()
    while True:
        os.write(sys.stdout.fileno(), FREE)
        # The key is made anew. If the sender has changed the code, it does not find this file and compiles its own.
        equations = Equations.of(*pickle.load(sys.stdin.buffer))
        if equations.lasting and (file := jit.object_file(equations)):
            object_files.write(folder, object_files.name_of(equations), file)
