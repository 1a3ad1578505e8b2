"""Exercises on F.1191's boundaries and limits."""

from random import Random

from handbook_core import f1191
from handbook_core.basics import convert, format_quantity
from handbook_core.calculators import Step
from handbook_core.exercises.problem import Problem, Slip
from handbook_core.f1191.categories import TRANSITION_HZ
from handbook_core.f1191.domains import USUAL_BOUNDARY


def narrow_link(rng: Random) -> Problem:
    gigahertz, xs_khz = rng.choice([1.4, 2.1, 7.5]), rng.choice([500, 1000, 2000, 3500])
    separation_hz = f1191.channel_separation(xs_khz * 1e3, "alternated")
    boundary_mhz = f1191.spurious_boundary(gigahertz * 1e9, separation_hz) / 1e6
    return Problem(
        title="A narrow link",
        question=f"A telemetry link at {gigahertz} GHz uses an alternated channel plan with XS = {xs_khz} "
        "kHz. How far from its carrier does the spurious domain start under F.1191?",
        answer=boundary_mhz,
        unit="MHz",
        solution=[
            Step("Note 1", f"The separation is XS/2 = {separation_hz / 1e6:g} MHz"),
            Step(
                "Note 3", f"Above 1 GHz and under 2 MHz: 5 × {separation_hz / 1e6:g} = {boundary_mhz:g} MHz"
            ),
        ],
        slips=[
            Slip(
                USUAL_BOUNDARY * separation_hz / 1e6, "Note 3 moves the boundary for a channel this narrow."
            ),
            Slip(2 * boundary_mhz, "In an alternated plan the channel separation is half of XS."),
        ],
    )


def where_category_b_starts(rng: Random) -> Problem:
    separation_mhz = rng.choice([14, 28, 40, 56])
    width_mhz = separation_mhz - rng.randrange(1, 5)
    start_mhz = f1191.category_b_transition(width_mhz * 1e6) / 1e6
    return Problem(
        title="Where the strict limit starts",
        question=f"An old licence cites F.1191-1, Category B. The radio's necessary bandwidth is {width_mhz} "
        f"MHz, in a {separation_mhz} MHz channel at 13 GHz. From what offset must it meet −50 dBm?",
        answer=start_mhz,
        unit="MHz",
        tolerance=0.5,
        solution=[
            Step("Table 3, note 1", f"2.5 × {width_mhz} + {TRANSITION_HZ / 1e6:g} = {start_mhz:g} MHz")
        ],
        slips=[
            Slip(
                f1191.category_b_transition(separation_mhz * 1e6) / 1e6,
                "This rule counts from the necessary bandwidth.",
            ),
            Slip(USUAL_BOUNDARY * separation_mhz, "The spurious domain starts there, but under Category A."),
        ],
    )


def bursting_terminal(rng: Random) -> Problem:
    average_mw, slots = rng.randrange(50, 401, 25), rng.choice([4, 8, 16])
    burst_w = f1191.burst_power(average_mw / 1e3, 1 / slots)

    def attenuation_db(power_w: float) -> float:
        return convert(power_w, "W", "dBm") - f1191.category_a_level(power_w)

    return Problem(
        title="A terminal that sends in bursts",
        question=f"A TDMA terminal sends in one slot of every {slots}, and a thermal power meter shows "
        f"{average_mw} mW. How far below the carrier must its spurious emissions be under Category A?",
        answer=attenuation_db(burst_w),
        unit="dB",
        solution=[
            Step("In a burst", f"P = {slots} × {average_mw} mW = {format_quantity(burst_w, 'W')}"),
            Step(
                "Table 2",
                f"43 + 10 log {burst_w:g} = {attenuation_db(burst_w):.1f} dB, less strict than 70 dB",
            ),
        ],
        slips=[
            Slip(
                attenuation_db(average_mw / 1e3),
                "The meter averaged the gaps too. P is the power during a burst.",
            ),
            Slip(70, "You took the stricter option. Table 2 asks for the less strict one."),
        ],
    )


def finding_the_image(rng: Random) -> Problem:
    carrier_mhz, intermediate_mhz = rng.randrange(7128, 7700, 28), rng.choice([70, 140, 350])
    products = f1191.unwanted_products(carrier_mhz * 1e6, 24e6, 0.25, intermediate_mhz * 1e6)
    megahertz = {product.name: product.frequency_hz / 1e6 for product in products}
    return Problem(
        title="Finding the image",
        question=f"A transmitter mixes an IF of {intermediate_mhz} MHz up to {carrier_mhz} MHz, with its "
        "oscillator below the carrier. Where do you tune the analyser to check the image?",
        answer=megahertz["Image"],
        unit="MHz",
        tolerance=1,
        solution=[
            Step("Oscillator", f"{carrier_mhz} − {intermediate_mhz} = {megahertz['Oscillator leak']:g} MHz"),
            Step(
                "Image", f"{megahertz['Oscillator leak']:g} − {intermediate_mhz} = {megahertz['Image']:g} MHz"
            ),
        ],
        slips=[
            Slip(
                megahertz["Oscillator leak"], "That is the oscillator. The image is as far again beyond it."
            ),
            Slip(
                2 * carrier_mhz - megahertz["Image"],
                "The image lies on the oscillator's side of the carrier.",
            ),
        ],
    )


EXERCISES = (narrow_link, where_category_b_starts, bursting_terminal, finding_the_image)
