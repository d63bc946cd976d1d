import csv


class Sink:
    def write(self, text):
        print(repr(text))


def read(lines, **settings):
    try:
        print(list(csv.reader(lines, **settings)))
    except (csv.Error, TypeError, ValueError) as error:
        print(type(error).__name__, error)


read(["a,b,c\r\n", "\n", "1,,3,\n", " x , y"])
read(['"a,b","say ""hi""",c"d,"e"f\n', '"two\n', 'lines",""\n', '"open'])
read(['"a"b'], strict=True)
read(['"open'], strict=True)
read(["a; b;  'c;d'"], delimiter=";", quotechar="'", skipinitialspace=True)
read(['1,"2",3.5,'], quoting=csv.QUOTE_NONNUMERIC)
read(['a\\,b,"c"', "d\\\n", "e,f"], quoting=csv.QUOTE_NONE, escapechar="\\")
read(["a\tb"], dialect="excel-tab")
read(["a\nb"])
read([b"a"])
read([], delimiter="ab")
read([], delimiter=1)
read([], colour=1)
read([], dialect="nope")

row = ["plain", "a,b", 'q"q', "two\nlines", "", None, 1.5, 7, True, "back\\slash"]
for settings in [{}, {"quoting": csv.QUOTE_ALL}, {"quoting": csv.QUOTE_NONNUMERIC}, {"dialect": "unix"},
                 {"quoting": csv.QUOTE_NONE, "escapechar": "\\"}, {"doublequote": False, "escapechar": "\\"},
                 {"quoting": csv.QUOTE_NONE}, {"delimiter": "|", "lineterminator": "\n"}]:
    try:
        csv.writer(Sink(), **settings).writerows([row, [], ["a"], 5])
    except csv.Error as error:
        print(error)
csv.writer(Sink()).writerow([""])

records = csv.DictReader(["name,age", "ann,3", "", "bob", "cy,5,x,y"], restval="?")
print(records.fieldnames, list(records), records.line_num)
writer = csv.DictWriter(Sink(), ["name", "age"], restval="-")
writer.writeheader()
writer.writerows([{"name": "ann", "age": 3}, {"age": 4}])
try:
    writer.writerow({"height": 2})
except ValueError as error:
    print(error)
