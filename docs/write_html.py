"""Writes the manual as HTML, which the Help button opens. Usage: write_html.py SOURCE_FOLDER TARGET_FOLDER"""

import html
import re
import sys
from pathlib import Path

import markdown

STYLE = ("body{font:16px/1.5 sans-serif;max-width:60rem;margin:2rem auto;padding:0 1rem}img{max-width:100%}"
         "table{border-collapse:collapse}td,th{border:1px solid #ccc;padding:.2rem .5rem;vertical-align:top}"
         "pre{overflow-x:auto;background:#f4f4f4;padding:.5rem}")


def main() -> None:
    source, target = map(Path, sys.argv[1:])
    for page in (source / "README.md", source / "CHANGELOG.md", *source.glob("docs/*.md")):
        text = re.sub(r"(\]\([\w./-]+)\.md\b", r"\1.html", page.read_text(encoding="utf-8"))
        title = html.escape(text.partition("\n")[0].lstrip("# "))
        body = markdown.markdown(text, extensions=["tables", "fenced_code", "toc"])
        home = '<p><a href="../README.html#manual">Contents</a></p>' if page.parent != source else ""
        path = target / page.relative_to(source).with_suffix(".html")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'<!DOCTYPE html>\n<meta charset="utf-8"><title>{title}</title><style>{STYLE}</style>\n'
                        f"{home}{body}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
