# Imported by siblings.scriptling, so it runs as Scriptling despite its extension.
verdict = not 1 == 2
kind = type(9223372036854775807 + 1)
