* The pace detector, from the left leg's electrode to GPIO1. The chip and the three ICs are behavioural models.
* A corner of +1 makes the detector least sensitive and its pulse shortest, and -1 the opposite.
.include front-end.inc

* Assumed: 5 % on capacitors, 1 % on resistors, 10 mV of comparator offset, a Schmitt threshold of 1.55 to 2.3 V,
* 32 kHz for the chip's path to its pace output, and 5.5 MHz of gain-bandwidth in the amplifier.
.subckt pace electrode test pulse corner=0
Vsupply supply 0 3.3
Xin electrode pin input c_second={c_limb} corner={corner}

* The gain is 0.4 times the channel's 6, about mid-supply, behind 100 ohms. The channel clips at its supply.
Bpga pga 0 V=1.65+0.4*max(-3.3,min(3.3,6*V(pin)))
Rpga pga slow 1k
Cpga slow 0 4.97n
Eout source 0 slow 0 1
Rout source out 100

Rtop supply high {r_ladder}
Rhigh high mid {r_window*(1+corner*0.02)}
Rlow mid low {r_window*(1+corner*0.02)}
Rbottom low 0 {r_ladder}
Cmid mid 0 {c_pace_mid}

Cslope out slope {c_pace*(1-corner*0.05)}
Rslope slope mid {r_pace*(1-corner*0.01)}
Ctest test slope {c_pace_test}

* An amplifier whose output stops at the rails. With the gain fixed by its resistors, it is one pole.
.param gain={1+r_pace_feedback/r_pace_gain*(1-corner*0.02)}
Bamp ideal 0 V=max(0,min(3.3,V(mid)+gain*V(slope,mid)))
Ramp ideal pole 1k
Camp pole 0 {gain/(6.283*5.5meg*1k)}
Eamp amp 0 pole 0 1
Rleg amp mid {r_pace_feedback+r_pace_gain}

* Two open-drain comparators of 30 ohms empty the capacitor, and the inverter is high until that has refilled.
Bbeyond beyond 0 V=max(V(amp,high),V(low,amp))-corner*10m
Bdrain drain 0 I=V(drain)/30/(1+exp(-max(-40,min(40,V(beyond)/0.2m))))
Rdischarge drain hold {r_discharge}
Rstretch supply hold {r_stretch*(1-corner*0.01)}
Cstretch hold 0 {c_stretch*(1-corner*0.05)}
Binverter pulse 0 V=1.65*(1+tanh((1.925-corner*0.375-V(hold))/10m))
.ends
