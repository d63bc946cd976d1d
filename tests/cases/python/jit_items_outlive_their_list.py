# Compiled code never makes the outer list of rows, but its items must survive collections.
import csv

class Sink:

    def write(self, text):
        print(repr(text))
row = ['plain', 'a,b', 'q"q', 'two\nlines', '', None, 1.5, 7, True, 'back\\slash']
for settings in [{}, {'quoting': csv.QUOTE_ALL}, {'quoting': csv.QUOTE_NONNUMERIC}, {'dialect': 'unix'}, {'quoting': csv.QUOTE_NONE, 'escapechar': '\\'}, {'doublequote': False, 'escapechar': '\\'}, {'quoting': csv.QUOTE_NONE}, {'delimiter': '|', 'lineterminator': '\n'}]:
    try:
        csv.writer(Sink(), **settings).writerows([row, [], ['a'], 5])
    except csv.Error as error:
        print(error)
