"""A network with one hidden layer learns to tell a ring from its centre."""

import math
import random


def sigmoid(x):
    return 1 / (1 + math.exp(-x))


def dot(xs, ys):
    return sum(x * y for x, y in zip(xs, ys))


class Layer:
    def __init__(self, inputs, outputs):
        self.weights = [[random.gauss(0, 1) for _ in range(inputs)] for _ in range(outputs)]
        self.biases = [0.0] * outputs

    def forward(self, inputs):
        self.inputs = inputs
        self.outputs = [sigmoid(dot(row, inputs) + bias) for row, bias in zip(self.weights, self.biases)]
        return self.outputs

    def backward(self, errors, rate):
        passed_back = [0.0] * len(self.inputs)
        for i, (error, output) in enumerate(zip(errors, self.outputs)):
            delta = error * output * (1 - output)
            row = self.weights[i]
            for j, x in enumerate(self.inputs):
                passed_back[j] += delta * row[j]
                row[j] -= rate * delta * x
            self.biases[i] -= rate * delta
        return passed_back


def predict(layers, values):
    for layer in layers:
        values = layer.forward(values)
    return values


def main():
    random.seed(0)
    points = [[random.uniform(-2, 2), random.uniform(-2, 2)] for _ in range(300)]
    labels = [1.0 if math.hypot(x, y) > 1.4 else 0.0 for x, y in points]
    layers = [Layer(2, 16), Layer(16, 1)]
    for epoch in range(1, 201):
        loss = 0
        for point, label in zip(points, labels):
            errors = [predict(layers, point)[0] - label]
            loss += errors[0] ** 2
            for layer in reversed(layers):
                errors = layer.backward(errors, 0.3)
        if epoch % 50 == 0:
            print(f"epoch {epoch}: loss {loss / len(points):.5f}")
    right = sum(round(predict(layers, point)[0]) == label for point, label in zip(points, labels))
    print(right, "of", len(points), "right")


if __name__ == "__main__":
    main()
