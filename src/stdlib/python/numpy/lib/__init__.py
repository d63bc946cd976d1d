"""The home of `stride_tricks`."""
