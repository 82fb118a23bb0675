# The manual as a site, which needs no network: see scripts/site.
site_name: hyperweyl
site_dir: build/site
use_directory_urls: false
hooks: [scripts/site_hooks.py]
theme:
  name: material
  font: false
  features: [navigation.sections, navigation.top]
markdown_extensions:
  - tables
  - toc:
      permalink: true
      slugify: !!python/name:pymdownx.slugs.gfm
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.superfences:
      custom_fences:
        - name: math
          class: arithmatex
          format: !!python/name:pymdownx.arithmatex.fence_generic_format
extra_css: [katex/katex.min.css, assets/manual.css]
extra_javascript: [katex/katex.min.js, assets/equations.js]
nav:
  - Home: README.md
  - Start:
      - tutorial.md
      - installing.md
      - migrating.md
  - Gallery:
      - gallery/index.md
      - gallery/from_rest.md
      - gallery/boosted.md
      - gallery/orbiting.md
      - gallery/grazing.md
      - gallery/spinning.md
      - gallery/string.md
      - params/README.md
  - Use it:
      - parameters.md
      - outputs.md
      - errors.md
      - horizons.md
      - inspirals.md
      - strings.md
      - own_data.md
      - viewing.md
      - scripts.md
      - restarts.md
      - precision.md
      - library.md
  - How it works:
      - equations.md
      - numerics.md
      - analysis.md
      - validation.md
      - performance.md
      - architecture.md
      - CONTRIBUTING.md
