import random

random.seed(7)
WORDS = ["planet", "giraffe", "lantern", "oyster"]


def ask(prompt, valid):
    while True:
        answer = input(prompt).strip().lower()
        if valid(answer):
            return answer
        print("Sorry, I didn't understand '" + answer + "'.")


def play():
    word = random.choice(WORDS)
    guessed = []
    lives = 4
    while lives > 0 and not all(c in guessed for c in word):
        print(" ".join([c if c in guessed else "_" for c in word]), "   lives:", "♥" * lives)
        letter = ask("Guess a letter: ", lambda s: len(s) == 1 and s.isalpha())
        if letter in guessed:
            print("You already tried %r!" % letter)
        elif letter not in word:
            lives -= 1
        guessed.append(letter)
    print("You win!" if lives else "You lose!", "It was", word.title() + ".")


try:
    name = input("What's your name? ")
    print("Hello,", name.capitalize() + "!")
    while True:
        play()
        if not ask("Again? (y/n) ", lambda s: s in ("y", "n", "yes", "no")).startswith("y"):
            break
except (EOFError, KeyboardInterrupt):
    print("\nBye.")
    exit(0)
finally:
    print("Thanks for playing")
