"""One made-up sweep, written in the layouts of many instruments."""

from pathlib import Path

import numpy as np

from handbook_core.basics import UserFile

FILES = Path(__file__).parent / "files"
"""Small files in makers' layouts, with invented numbers."""
FREQUENCY_HZ = 100e6 + 250e3 * np.arange(41)
LEVEL = np.round(-70.25 + 3 * np.sin(np.arange(41)), 2)
LEVEL[17] = -20.55


def rows(template):
    pairs = enumerate(zip(FREQUENCY_HZ, LEVEL, strict=True))
    return "".join(
        template.format(n=n, hz=hz, khz=hz / 1e3, mhz=hz / 1e6, ghz=hz / 1e9, db=db, low=db - 9) + "\n"
        for n, (hz, db) in pairs
    )


def saved(text, name="trace.csv", encoding="utf-8"):
    return UserFile(name, text.encode(encoding))


HZ_ROWS = rows("{hz:.0f},{db:.2f}")
PLAIN = "Frequency (MHz),Level (dBm)\n" + rows("{mhz:.2f},{db:.2f}")
_ACROSS = "\t".join(f"{db:.2f}" for db in LEVEL)

# Each layout's text, and the unit, RBW and detector that it states.
LAYOUTS = {
    "plain": (PLAIN, "dBm", None, None),
    "level first": ("dBµV;kHz\n" + rows("{db:.2f};{khz:.0f}"), "dBuV", None, None),
    "numbered rows": ("No.,Freq [GHz],Power [dBm]\n" + rows("{n},{ghz:.5f},{db}"), "dBm", None, None),
    "unnamed index": (",freq_hz,level_dbm\n" + rows("{n},{hz},{db}"), "dBm", None, None),
    "units on the numbers": (rows("{mhz:.2f} MHz\t{db:.2f}dBm"), "dBm", None, None),
    "aligned with blanks": (
        "# RBW = 30 kHz\n#  Frequency (MHz)   Level (dBm)\n" + rows("{mhz:12.3f} {db:12.2f}"),
        "dBm",
        30e3,
        None,
    ),
    "limit and margin beside": (
        "Measured with RBW 120 kHz\nFreq (MHz),Limit (dBuV/m),QP (dBuV/m),Margin (dB)\n"
        + rows("{mhz},40,{db},{low:.2f}"),
        *("dBuV/m", 120e3, "quasi-peak"),
    ),
    "settings in a sentence": (
        "RBW 100 kHz, VBW 300 kHz, detector peak\nMHz,dBm\n" + rows("{mhz},{db}"),
        "dBm",
        100e3,
        "peak",
    ),
    "pairs in one cell": ("FrequencyHz,PowerdBm\n" + rows("{hz:.0f},{db:.2f};{low:.2f}"), "dBm", None, None),
    "level named for its pad": (
        "MHz,With attenuator (dBm),Noise (dBm)\n" + rows("{mhz},{db:.2f},{low:.2f}"),
        "dBm",
        None,
        None,
    ),
    "minimum first": (
        "RBW,Auto,100 kHz\nFreq. [Hz],Minimum [dBm],Maximum [dBm]\n" + rows("{hz:.0f},{low:.2f},{db}"),
        *("dBm", 100e3, None),
    ),
    "a pad in the heading": (
        "RBW in kHz,30\nMHz,Level after 30 dB pad (dBm)\n" + ",\n" * 8 + rows("{mhz},{db}"),
        *("dBm", 30e3, None),
    ),
    "notes beside": (
        "MHz,dBm,,Pad,30\n" + rows("{mhz},{db},,,").replace(",,,", ",,Cable,2", 1),
        *("dBm", None, None),
    ),
    "levels round a centre": (
        "Center,105,MHz\nSpan,10,MHz\nUnit,dBm\nPoints,41\n" + rows("{db}"),
        *("dBm", None, None),
    ),
    "anritsu in hertz": (
        "<ANRITSU>\nUNITS,0\nRBW,30000\n" + rows("P_{n},{db} , {mhz} ,MHz"),
        *("dBm", 30e3, None),
    ),
    "rbw column": ("MHz,dBm,RBW (kHz)\n" + rows("{mhz},{db},10"), "dBm", 10e3, None),
    "rohde & schwarz auto peak": (
        "Type;FSV-7;\nCenter Freq;105000000.000000;Hz\nStart;100000000.000000;Hz\nStop;110000000.000000;Hz\n"
        "Ref Position;100.000000;%\nRBW;300000.000000;Hz\nVBW;300000.000000;Hz\nTrace 1:;;\n"
        "Trace Mode;CLR/WRITE;\n"
        "Detector;AUTOPEAK;\nx-Unit;Hz;\ny-Unit;dBm;\nValues;41;\n" + rows("{hz:.0f};{db};{low:.2f}"),
        *("dBm", 300e3, "peak"),
    ),
    "keysight x-series": (
        "Trace\nSwept SA\nA.14.16,N9020A\n503 P03,01\nSegment,0\nNumber of Points,41\n"
        "Start Frequency,100000000\n"
        "Stop Frequency,110000000\nAverage Type,LogPower(Video)\nRBW,91000\nRBW Filter BW,3dB\n"
        "Trace Type,Clearwrite\n"
        "Detector,Normal\nX Axis Units,Hz\nY Axis Units,dBm\nDATA\n" + HZ_ROWS,
        *("dBm", 91e3, "peak"),
    ),
    "keysight fieldfox": (
        "! FILETYPE CSV\n! VERSION 1.0,1\n! MODEL N9912A\n! CORRECTION\n! DATA Freq,SA Clear-Write,SA Blank\n"
        "! FREQ UNIT Hz\n! DATA UNIT dBm\nBEGIN\n" + rows("{hz:.0f},{db},-999") + "END\n",
        *("dBm", None, None),
    ),
    "agilent esa": (
        "Model:,E4402B\nCenter Frequency:,105000000,Hz\nResolution Bandwidth:,100000,Hz\n"
        "Reference Level:,0.0,dBm\n"
        "Num Points:,41\n\n,Trace1\nHz,dBm\n" + HZ_ROWS,
        *("dBm", 100e3, None),
    ),
    "tektronix with a table of spots": (
        "EMC-EMI 1,1/2/2025\nReference Level,0,dBm\nRBW,,9000,Hz,\nThreshold,,15,dBuV,\n[Results]\n"
        ",Range,Freq Abs,,Ampl,,Delta,,\n1,C,104250000,Hz,-20.55,dBuV,0.9,dBuV,\n"
        "2,C,101000000,Hz,-60,dBuV,-2,dBuV,\n\n"
        "[Traces]\n[Trace]\nScan1 ,,dBuV,-0.005,0.01\nNumberPoints,41\nXUnits,Hz\n" + HZ_ROWS,
        *("dBuV", 9e3, None),
    ),
    "tektronix levels alone": (
        "Spectrum,1/2/2025\nResolution Bandwidth,300000,Hz\nDetection,PlusPeak,\n[Trace]\n"
        "Trace 1,,dBm,-1,-1\n"
        "NumberPoints,41\nXStart,100000000,Hz\nXStop,110000000,Hz\n" + rows("{db}"),
        *("dBm", 300e3, "peak"),
    ),
    "rigol side by side": (
        "Trace1,,,,Trace2,\nFreq,,Amp,,Freq,,Amp,,\n"
        + rows("{hz:14.0f},Hz,{db:9.2f}, dBm,{hz:14.0f},Hz,{low:9.2f}, dBm,"),
        *("dBm", None, None),
    ),
    "anritsu spa": (
        "<ANRITSU>\nUNITS=0.000000\nRBW=0.030000\nZERO_SPAN_RBW=0.3\n# Begin TRACE A Data\n"
        + rows("P_{n}={db:.6f} , {mhz:.6f} MHz")
        + "# Data Done\n",
        *("dBm", 30e3, None),
    ),
    "tti": (
        "Model Type: PSA1302,\nStart Frequency: 0100.0000 MHz,\nStop Frequency: 0110.0000 MHz,\n"
        "RBW:   280kHz,\n"
        "Auto RBW:  Off,\nReference Level:   -20dBm,\nFixed Offset: Off,-010.0dB,\nGraticule Shift: 08,\n"
        + rows("{mhz:09.4f},{db:07.2f}"),
        *("dBm", 280e3, None),
    ),
    "tinysa": (rows("{hz:.0f}, {db:.2f} "), None, None, None),
    "tinysa console": (
        "ch> scan 100M 110M 41 3\n" + rows("{hz:.0f} {db:e} 0.000000") + "ch> \n",
        None,
        None,
        None,
    ),
    "rf explorer single": (rows("{mhz:.3f}\t{db:.2f}"), None, None, None),
    "rf explorer multiple": (
        "RF Explorer CSV data file: Format v005\nStart Frequency: 100MHZ\n"
        "Step Frequency: 250KHZ\n"
        "Total data entries: 2\nSteps per entry: 41\nSweep\tDate\tTime\tMilliseconds\t"
        + "\t".join(f"{hz / 1e6:08.3f}" for hz in FREQUENCY_HZ)
        + "".join(f"\n{n}\t1/2/2025\t10:00:0{n}\t.125\t{_ACROSS}" for n in range(2))
        + "\n",
        *("dBm", None, None),
    ),
    "rf explorer early": (
        "RF Explorer CSV data file: Format v001\nStart Frequency: 100MHZ\nStep Frequency: 250KHZ\n"
        f"0\t{_ACROSS}\n",
        *("dBm", None, None),
    ),
    "rtl_power": (
        f"2025-01-02\t10:00:00\t100000000\t110250000\t250000.00\t8\t{_ACROSS}\t-70.00\n".replace("\t", ", "),
        *("dB (uncalibrated)", None, None),
    ),
}
