import glob
import logging.handlers
import os
import random

folder = f"/tmp/hotloop-library-{random.getrandbits(64)}"
os.makedirs(f"{folder}/logs/.old")
try:
    logger = logging.getLogger("job")
    logger.addHandler(logging.handlers.RotatingFileHandler(f"{folder}/logs/job.log", maxBytes=20, backupCount=2))
    logger.addHandler(logging.FileHandler(f"{folder}/logs/.old/all.log", "w", delay=True))
    for step in range(7):
        logger.error("step %d", step)
    logging.shutdown()
    for name in sorted(glob.glob(f"{glob.escape(folder)}/**/*.log*", recursive=True, include_hidden=True)):
        with open(name) as file:
            print(name.removeprefix(folder), repr(file.read()))
    for pattern in "*", "**", "**/", "*/*.[0-9]", "logs/.*/*", "logs/job.log", "logs/job.log/", "none/*":
        print(pattern, sorted(glob.glob(pattern, root_dir=folder, recursive=True)))
finally:
    for parent, _, names in reversed(list(os.walk(folder))):
        for name in names:
            os.remove(f"{parent}/{name}")
        os.rmdir(parent)
