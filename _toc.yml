format: jb-book
root: book/index
parts:
  - caption: Background
    numbered: 1
    chapters:
      - file: notebooks/macro_to_micro
      - file: notebooks/flow_regimes
      - file: notebooks/fluids
  - caption: Models
    numbered: 1
    chapters:
      - file: notebooks/three_zone
      - file: notebooks/coalescence
      - file: notebooks/correlations
      - file: notebooks/subcooled_boiling
      - file: notebooks/pressure_drop
  - caption: Validation
    numbered: 1
    chapters:
      - file: notebooks/published_figures
      - file: notebooks/independent_measurements
      - file: notebooks/saturated_measurements
      - file: notebooks/boiling_crisis
  - caption: Assessment
    numbered: 1
    chapters:
      - file: notebooks/rigs_and_uncertainty
      - file: notebooks/boemia_heat_transfer
      - file: notebooks/microbo
      - file: notebooks/boemia_pressure_drop
      - file: notebooks/conclusions
  - caption: Companion studies
    numbered: 1
    chapters:
      - file: notebooks/heat_sink
      - file: notebooks/cyclic_hotspots
      - file: notebooks/flow_patterns
  - caption: Using it
    numbered: 1
    chapters:
      - file: notebooks/explore
      - file: notebooks/assess_your_data
      - file: notebooks/reduce_a_log
      - file: notebooks/design_a_tube
      - file: notebooks/design_a_cold_plate
      - file: book/reproducing
      - file: book/citing
  - caption: Reference
    numbered: 1
    chapters:
      - file: book/methods
      - file: book/ledger
      - file: book/errata
      - file: book/thesis_map
      - file: book/nomenclature
      - file: book/data
      - file: book/api
        sections:
          - file: book/api/fluids
          - file: book/api/methods
          - file: book/api/heat_transfer
          - file: book/api/friction
          - file: book/api/tube
          - file: book/api/subcooled
          - file: book/api/measurements
          - file: book/api/reduction
          - file: book/api/scales
          - file: book/api/companions
          - file: book/api/study
      - file: book/bibliography
