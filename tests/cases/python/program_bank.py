from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import List

CENT = Decimal("0.01")


class BankError(Exception):
    """Base class."""


class InsufficientFunds(BankError):
    def __init__(self, account, amount):
        super().__init__(f"{account.owner} cannot withdraw {amount}")
        self.shortfall = amount - account.balance


@dataclass
class Account:
    owner: str
    balance: Decimal = Decimal(0)
    history: List[str] = field(default_factory=list, repr=False)

    def deposit(self, amount):
        if amount <= 0:
            raise ValueError("amount must be positive")
        self.balance += amount
        self.history.append(f"+{amount:,.2f}")

    def withdraw(self, amount):
        if amount > self.balance:
            raise InsufficientFunds(self, amount)
        self.balance -= amount
        self.history.append(f"-{amount:,.2f}")


class Savings(Account):
    rate = Decimal("0.0375")

    def month_end(self):
        self.deposit((self.balance * self.rate / 12).quantize(CENT, rounding=ROUND_HALF_UP))


class Transaction:
    def __init__(self, *accounts):
        self.accounts = accounts

    def __enter__(self):
        self.saved = [a.balance for a in self.accounts]
        return self

    def __exit__(self, kind, error, traceback):
        if kind is not None and issubclass(kind, BankError):
            for account, balance in zip(self.accounts, self.saved):
                account.balance = balance
            print("rolled back:", error, "| short by", error.shortfall)
            return True


ann, bob = Account("Ann"), Savings("Bob", Decimal("12500.00"))
for amount in ("1999.99", "20000"):
    with Transaction(ann, bob):
        ann.deposit(Decimal(amount))
        bob.withdraw(Decimal(amount))
for _ in range(4):
    bob.month_end()
print(ann, bob, bob.history, sep="\n")
