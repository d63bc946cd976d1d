"""A file handler that starts a new file when one is full."""

import os as _os
from logging import FileHandler as _FileHandler

_LACKING = (
    "BufferingHandler DatagramHandler HTTPHandler MemoryHandler NTEventLogHandler QueueHandler QueueListener SMTPHandler "
    "SocketHandler SysLogHandler TimedRotatingFileHandler WatchedFileHandler"
)


def __getattr__(name):
    if name in _LACKING.split():
        _unsupported(f"logging.handlers.{name}")
    raise AttributeError(f"module 'logging.handlers' has no attribute {name!r}")


class BaseRotatingHandler(_FileHandler):
    namer = rotator = None

    def rotation_filename(self, default_name):
        return self.namer(default_name) if callable(self.namer) else default_name

    def rotate(self, source, dest):
        if callable(self.rotator):
            self.rotator(source, dest)
        elif _os.path.exists(source):
            _os.replace(source, dest)

    def emit(self, record):
        try:
            if self.shouldRollover(record):
                self.doRollover()
            super().emit(record)
        except Exception:
            self.handleError(record)


class RotatingFileHandler(BaseRotatingHandler):
    def __init__(self, filename, mode="a", maxBytes=0, backupCount=0, encoding=None, delay=False, errors=None):
        super().__init__(filename, "a" if maxBytes > 0 else mode, encoding, delay, errors)
        self.maxBytes, self.backupCount = maxBytes, backupCount

    def shouldRollover(self, record):
        self.stream = self.stream or self._open()
        if self.maxBytes <= 0 or not _os.path.isfile(self.baseFilename):
            return False
        return self.stream.seek(0, _os.SEEK_END) + len(self.format(record)) + 1 >= self.maxBytes

    def doRollover(self):
        if self.stream:
            self.stream.close()
        self.stream = None
        backups = [self.rotation_filename(f"{self.baseFilename}.{age + 1}") for age in range(self.backupCount)]
        for newer, older in reversed(list(zip(backups, backups[1:]))):
            if _os.path.exists(newer):
                _os.replace(newer, older)
        if backups:
            self.rotate(self.baseFilename, backups[0])
        if not self.delay:
            self.stream = self._open()
