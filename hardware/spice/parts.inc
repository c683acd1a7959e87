* Values of the schematic's parts. A test compares them with the netlist.
.param r_series=75k c_first=47p c_ra=27p c_limb=47p c_chest=62p c_wct=100p r_rld=1meg c_rld=1.5n

* Tolerances of those parts.
.param r_tol=0.001 c_tol=0.01

* The ADS1298's typical figures (SBAS459K). It gives no limits, so the tolerances are assumed.
.param c_pin=20p pin_tol=0.1 r_wct=30k wct_tol=0.2 r_sum=220k

* A clamp and its tracks, assumed.
.param c_stray=5p stray_tol=0.2
