* The small-signal front end. A corner of +1 puts every part of a path at its slowest, and -1 at its fastest.
.include parts.inc

.subckt input electrode pin c_second=1p pins=1 corner=0
R1 electrode clamp {r_series*(1+corner*r_tol)}
C1 clamp 0 {c_first*(1+corner*c_tol)+c_stray*(1+corner*stray_tol)}
R2 clamp pin {r_series*(1+corner*r_tol)}
C2 pin 0 {c_second*(1+corner*c_tol)+pins*c_pin*(1+corner*pin_tol)}
.ends

* Gives leads I and V1 as the chip sees them, and the output of the right-leg amplifier.
.subckt frontend ra la ll v1 lead_i lead_v1 drive ra_corner=0 left_corner=0 chest_corner=0
Xra ra pra input c_second={c_ra} pins=2 corner={ra_corner}
Xla la pla input c_second={c_limb} corner={left_corner}
Xll ll pll input c_second={c_limb} corner={left_corner}
Xv1 v1 pv1 input c_second={c_chest} corner={chest_corner}

* Three buffers and three resistors make the Wilson terminal, which drives six pins.
Bmean mean 0 V=(V(pra)+V(pla)+V(pll))/3
Rwct mean wct {r_wct/3*(1-chest_corner*wct_tol)}
Cwct wct 0 {c_wct*(1-chest_corner*c_tol)+6*c_pin*(1-chest_corner*pin_tol)}
Ei lead_i 0 pla pra 1
Ev1 lead_v1 0 pv1 wct 1

* The right-leg amplifier sums three inputs, and has a gain-bandwidth of 100 kHz.
Rsum mean sum {r_sum/3}
Rf drive sum {r_rld}
Cf drive sum {c_rld}
Gamp amp 0 sum 0 1m
Ramp amp 0 100meg
Camp amp 0 1.59n
Eamp drive 0 amp 0 1
.ends
