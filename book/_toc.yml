format: jb-book
root: book/index
parts:
  - caption: Start here
    chapters:
      - file: notebooks/sm329_my_limit
      - file: notebooks/rules_today
      - file: notebooks/primer
  - caption: Check your own case
    chapters:
      - file: notebooks/exposure_station
      - file: notebooks/check_emissions
      - file: notebooks/exposure_site
      - file: notebooks/exposure_survey
      - file: notebooks/own_what_if
  - caption: "SM.329: spurious emissions"
    chapters:
      - file: book/overview_sm329
      - file: notebooks/sm329_domains
      - file: notebooks/sm329_boundary
      - file: notebooks/sm329_category_a
      - file: notebooks/sm329_categories
      - file: notebooks/sm329_measuring
      - file: notebooks/sm329_passive
  - caption: "F.1191: radio relays"
    chapters:
      - file: book/overview_f1191
      - file: notebooks/f1191_bandwidth
      - file: notebooks/f1191_emissions
  - caption: "SM.1879: power lines"
    chapters:
      - file: book/overview_sm1879
      - file: notebooks/sm1879_protection
      - file: notebooks/sm1879_national_rules
  - caption: "K.49: telephones"
    chapters:
      - file: book/overview_k49
      - file: notebooks/k49_field
      - file: notebooks/k49_immunity
  - caption: "K.61: human exposure"
    chapters:
      - file: book/overview_k61
      - file: notebooks/k61_field_regions
      - file: notebooks/k61_limits
      - file: notebooks/k61_measuring
      - file: notebooks/k61_methods
      - file: notebooks/solver_moment_method
      - file: notebooks/solver_rays
      - file: notebooks/solver_fdtd
      - file: notebooks/solver_coupled
  - caption: Can I trust it?
    chapters:
      - file: book/editions
      - file: book/readings
      - file: book/validation
      - file: book/clause_map
      - file: book/benchmarks
  - caption: Reference
    chapters:
      - file: book/calculators
      - file: book/teaching
      - file: book/glossary
      - file: book/commands
      - file: book/files
      - file: book/emissions
        sections:
          - file: book/emissions_rules
          - file: book/emissions_output
          - file: book/emissions_method
      - file: book/exposure
        sections:
          - file: book/exposure_site_file
          - file: book/exposure_site_method
          - file: book/exposure_near_field
          - file: book/exposure_decks
          - file: book/exposure_survey_method
          - file: book/exposure_national
      - file: book/antennas
      - file: book/api
        sections:
          - file: book/api/sm329
          - file: book/api/f1191
          - file: book/api/sm1879
          - file: book/api/k49
          - file: book/api/k61
          - file: book/api/rules
          - file: book/api/companions
          - file: book/api/checks
          - file: book/api/solvers
          - file: book/api/toolkit
      - file: book/architecture
