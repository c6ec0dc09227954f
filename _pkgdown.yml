# docs/ holds the manual's own pages, so the site is built elsewhere.
destination: .build/site

template:
  bootstrap: 5

reference:
  - title: Choose a size
    contents: [design_sizes, design_power]
  - title: Plan an experiment
    contents: [block_design, fractional_design, definitive_design, oa18_design, walsh_design]
  - title: Plan a response surface
    contents: [custom_design, composite_design, box_behnken_design]
  - title: Add runs
    contents: [augment_design, fold_over]
  - title: Look at a design
    contents:
      - fracdesign-class
      - print.fracdesign
      - plot.fracdesign
      - design_info
      - clear_2fis
      - word_lengths
      - block_profiles
      - beta_wlp
      - power_moments
      - same_design
  - title: Run it
    contents: [order_runs, run_order_cost, write_design]
  - title: Draw conclusions
    contents: [estimate_effects, plot.fracdesign_effects, fit_design, best_settings]
  - title: Bring designs in and out
    contents: [as_fracdesign, as_doe]
  - title: List all designs of a size
    contents: [fraction_catalogue, enumerate_fractions, oa18_catalogue, enumerate_arrays]
