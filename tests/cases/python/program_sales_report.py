import csv
import json
import statistics as st
import sys
from collections import defaultdict

DATA = '''\
region,product,units,price
North,"Bolt, M6",1200,0.12
North,Hinge,85,3.40
South,"Bolt, M6",430,0.13
South,"Saw 12""",12,18.99
Öst,Hinge,n/a,3.35
Öst,Ladder,31,104.50
'''

totals = defaultdict(lambda: defaultdict(float))
for number, row in enumerate(csv.DictReader(DATA.splitlines()), 2):
    try:
        totals[row['region']][row['product']] += int(row['units']) * float(row['price'])
    except ValueError as err:
        print('line {n}: {err}'.format(n=number, err=err))

grand = sum(sum(p.values()) for p in totals.values())
print(' Sales '.center(44, '='))
for region, products in totals.items():
    for product, value in products.items():
        print(f'{region:<7}{product:<14}{value:>12,.2f}{value / grand:>10.1%}')
values = [v for p in totals.values() for v in p.values()]
summary = dict(mean=st.mean(values), median=st.median(values), stdev=round(st.stdev(values), 4), regions=list(totals))
print(json.dumps(summary, indent=2, sort_keys=True))
out = csv.writer(sys.stdout, lineterminator='\n')
out.writerows((r, p, '%.2f' % v) for r in totals for p, v in totals[r].items())
