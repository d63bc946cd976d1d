import sys
from bisect import bisect_left
from itertools import accumulate
input = sys.stdin.readline
sys.setrecursionlimit(10**6)
MOD = 10**9+7
def main():
    n,q = map(int,input().split())
    a = list(map(int,input().split()))
    par = [-1]*n
    def find(x):
        if par[x]<0: return x
        par[x] = find(par[x]); return par[x]
    pre = [0,*accumulate(a)]
    out = []
    for _ in range(q):
        t,*args = input().rstrip().split()
        l,r = [int(x)-1 for x in args]
        if t=='U':
            l,r = sorted((find(l),find(r)),key=par.__getitem__)
            if l!=r: par[l]+=par[r]; par[r]=l
        elif t=='Q': out.append(['No','Yes'][find(l)==find(r)])
        elif t=='S': out.append((pre[r+1]-pre[l])*pow(r-l+1,-1,MOD)%MOD)
        else:
            dp = []
            for x in a[l:r+1]:
                i = bisect_left(dp,x); dp[i:i+1] = [x]
            out.append(len(dp))
    sys.stdout.write('\n'.join(map(str,out))+'\n')
    print(*par)
    print(sum(map(int,sys.stdin.read().split())))
main()
