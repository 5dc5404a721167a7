# What the two languages' sites share. build.py adds each one's name, pages and language.
use_directory_urls: false
theme:
  name: material
  # Nothing is fetched from another host.
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
extra:
  # Makes the theme show partials/alternate.html.
  alternate: true
markdown_extensions:
  pymdownx.highlight: {}
  pymdownx.superfences: {}
  toc:
    permalink: true
    # The anchors that GitHub makes, accents included.
    slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
validation:
  omitted_files: ignore
