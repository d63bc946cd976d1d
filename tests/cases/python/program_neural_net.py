import math, random

random.seed(3)


def sigmoid(x): return 1.0 / (1.0 + math.exp(-x))
def dot(u, v): return sum([a * b for (a, b) in zip(u, v)])


class Layer():
    def __init__(self, n_in, n_out):
        self.w = [[random.normalvariate(0, 1) for i in range(n_in + 1)] for j in range(n_out)]

    def __call__(self, x):
        self.x = list(x) + [1]
        self.y = [sigmoid(dot(row, self.x)) for row in self.w]
        return self.y

    def backward(self, grad, rate=2.):
        back = [0] * len(self.x)
        for j in range(len(self.w)):
            delta = grad[j] * self.y[j] * (1 - self.y[j])
            for i in range(len(self.x)):
                back[i] += delta * self.w[j][i]
                self.w[j][i] -= rate * delta * self.x[i]
        return back[:-1]


net = [Layer(2, 3), Layer(3, 1)]
data = {(a, b): a ^ b for a in (0, 1) for b in (0, 1)}
for epoch in range(1, 401):
    loss = 0
    for x, target in data.items():
        for layer in net:
            x = layer(x)
        grad = [x[0] - target]
        loss += grad[0] ** 2
        for layer in net[::-1]:
            grad = layer.backward(grad)
    if not epoch % 100:
        print('epoch %(epoch)4d  loss %(loss).6g' % {'epoch': epoch, 'loss': loss})
for x in data:
    print(x, '->', round(net[1](net[0](x))[0], 3))
print(net[-1].w)
