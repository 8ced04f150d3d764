format: jb-book
root: book/intro
parts:
  - caption: Settlement
    chapters:
      - file: notebooks/1-settlement/1-stresses
      - file: notebooks/1-settlement/2-final-settlement
      - file: notebooks/1-settlement/worked-problems
  - caption: Consolidation
    chapters:
      - file: notebooks/2-consolidation/1-terzaghi
      - file: notebooks/2-consolidation/worked-problems
  - caption: Reference
    chapters:
      - file: book/references
