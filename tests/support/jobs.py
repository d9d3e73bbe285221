"""Jobs for worker processes, which must be able to import them."""

import os
import threading

from stillhand.errors import InvalidInputError


def count_to(count, progress):
    for number in range(count):
        progress(number)
    return os.getpid()


def refuse():
    raise InvalidInputError("Not this one.", field="file")


def run_for_ever(progress):
    progress(os.getpid())
    threading.Event().wait()
