#!/usr/bin/env python3
"""Check that the generated programs find each bug in planted_bugs.toml, and say how many programs that takes.

The bugs go into a copy of the project, which is built once. An environment variable switches on one at a time.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COPY = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "planted"
SWITCH = """
fn planted(bug: &str) -> bool {
    static CHOSEN: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| std::env::var("PLANTED").unwrap());
    *CHOSEN == bug
}
"""
REFUSED = "refused by the verifier"
# The dialects take turns, with this many programs each.
BATCH = {"python": 200, "scriptling": 40, "zing": 40, "whistle": 40, "golemscript": 40, "whisker": 40}


def loosely(code: str) -> str:
    return r"\s*".join(map(re.escape, code.split()))


def plant(bugs: dict[str, dict[str, str]]) -> list[str]:
    """Makes the copy, and returns the bugs that still match the source."""
    listed = subprocess.check_output(["git", "ls-files", "-z", "-co", "--exclude-standard"], cwd=ROOT, text=True)
    files = {name: (ROOT / name).read_bytes() for name in listed.split("\0") if (ROOT / name).is_file()}
    files["src/lib.rs"] += SWITCH.encode()
    planted = []
    for name, bug in bugs.items():
        path = f"src/jit/{bug['file']}"
        code = files.get(path, b"").decode()
        before, right, after = (loosely(bug.get(part, "")) for part in ("before", "right", "after"))
        matches = list(re.finditer(rf"{before}\s*({right})\s*{after}", code))
        if len(matches) != 1:
            print(f"{name}: out of date, with {len(matches)} matches in {path}")
            continue
        start, end = matches[0].span(1)
        either = f'(if crate::planted("{name}") {{ {bug["wrong"]} }} else {{ {bug["right"]} }})'
        files[path] = (code[:start] + either + code[end:]).encode()
        planted.append(name)
    for old in [*COPY.glob("src/**/*.rs"), *COPY.glob("tests/**/*.rs")]:
        if old.relative_to(COPY).as_posix() not in files:
            old.unlink()
    for name, content in files.items():
        copy = COPY / name
        # Cargo rebuilds whatever is written.
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
    return planted


def build(profile: str) -> str:
    command = ["cargo", "test", "--locked", "--test", "differential", "--no-run", "--message-format=json"]
    # Debug assertions switch the verifier on.
    command += ["--profile", profile, "--config", f"profile.{profile}.package.hotloop.debug-assertions=true"]
    # In a shared target folder, Cargo would take one project's build for the other's.
    built = subprocess.run([*command, "--target-dir", "target"], cwd=COPY, stdout=subprocess.PIPE)
    messages = [json.loads(line) for line in built.stdout.splitlines()]
    if built.returncode != 0:
        errors = (each["message"] for each in messages if each["reason"] == "compiler-message")
        sys.exit("".join(error["rendered"] for error in errors if error["level"] == "error"))
    return str(next(each["executable"] for each in messages if each.get("target", {}).get("name") == "differential"))


def run(test: str, bug: str, dialect: str, seed: int, count: int) -> tuple[int, str | None]:
    """How many programs were run, and how the last one failed, if it did."""
    settings = {"SEED": seed, "COUNT": count, "FAILURES": 1, "SHRINK": 0}
    env = os.environ | {"PLANTED": bug} | {f"DIFFERENTIAL_{key}": str(value) for key, value in settings.items()}
    report = subprocess.run([test, "--exact", dialect], env=env, stdout=subprocess.PIPE, text=True).stdout
    failure = re.search(r", in mode ([^:]+):", report)
    how = failure and failure[1] + (f", {REFUSED}" if "bad IR after" in report else "")
    return int(re.findall(rf"(\d+) {dialect} programs:", report)[-1]), how


def hunt(test: str, bug: str, limit: int) -> str | None:
    """Where the first program that fails is, if one does."""
    programs, turn = 0, 0
    while programs < limit:
        for dialect, count in BATCH.items():
            done, how = run(test, bug, dialect, turn * count, count)
            programs += done
            if how:
                seed = turn * count + done - 1
                if run(test, "none", dialect, seed, 1)[1]:
                    sys.exit(f"{dialect} seed {seed} fails without any planted bug")
                return f"program {programs} ({dialect} seed {seed}, {how})"
        turn += 1
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bugs", nargs="*", help="the bugs to look for (default: all)")
    parser.add_argument("--limit", type=int, default=10_000, help="give up on a bug after this many programs")
    parser.add_argument("--profile", default="release", help="the Cargo profile to build with")
    options = parser.parse_args()
    bugs = tomllib.loads((ROOT / "tools" / "planted_bugs.toml").read_text())
    if unknown := set(options.bugs) - set(bugs):
        parser.error(f"no such bug: {', '.join(sorted(unknown))}")
    planted, wanted = plant(bugs), options.bugs or list(bugs)
    test = build(options.profile)
    found = 0
    for bug in filter(planted.__contains__, wanted):
        place = hunt(test, bug, options.limit)
        print(f"{bug}: {place or 'NOT FOUND'}", flush=True)
        found += place is not None and (REFUSED in place or "ill_typed" not in bugs[bug])
    print(f"{found} of {len(wanted)} found")
    return int(found < len(wanted))


if __name__ == "__main__":
    sys.exit(main())
