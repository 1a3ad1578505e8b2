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
        question=f"A link at {gigahertz} GHz uses an alternated channel plan, in which channels of the same "
        f"polarisation are XS = {xs_khz} kHz apart, and channels of the other polarisation lie halfway "
        "between them. The channel separation is the spacing between adjacent channels of either "
        "polarisation. F.1191 puts the boundary of the spurious domain at 250 % of the channel separation, "
        "or at 500 % if the separation is under 2 MHz and the link is above 1 GHz. How far from this "
        "link's carrier is the boundary?",
        answer=boundary_mhz,
        unit="MHz",
        solution=[
            Step("Channel separation", f"In an alternated plan it is XS/2 = {separation_hz / 1e6:g} MHz"),
            Step(
                "Boundary",
                f"The separation is under 2 MHz and the link is above 1 GHz, so 5 × {separation_hz / 1e6:g} "
                f"= {boundary_mhz:g} MHz",
            ),
        ],
        slips=[
            Slip(
                USUAL_BOUNDARY * separation_hz / 1e6,
                "You used 250 %. This channel separation is under 2 MHz, so 500 % applies.",
            ),
            Slip(2 * boundary_mhz, "In an alternated plan the channel separation is half of XS."),
        ],
    )


def where_category_b_starts(rng: Random) -> Problem:
    separation_mhz = rng.choice([14, 28, 40, 56])
    width_mhz = separation_mhz - rng.randrange(1, 5)
    start_mhz = f1191.category_b_transition(width_mhz * 1e6) / 1e6
    return Problem(
        title="Where Category B starts",
        question=f"A licence requires F.1191-1, Category B. The radio's necessary bandwidth is {width_mhz} "
        f"MHz, and it uses a {separation_mhz} MHz channel at 13 GHz. Category A applies near the carrier, "
        f"up to an offset of (2.5 × the necessary bandwidth) + {TRANSITION_HZ / 1e6:g} MHz. "
        "From what offset from the carrier must the radio meet Category B's −50 dBm?",
        answer=start_mhz,
        unit="MHz",
        tolerance=0.5,
        solution=[
            Step("Start of Category B", f"2.5 × {width_mhz} + {TRANSITION_HZ / 1e6:g} = {start_mhz:g} MHz")
        ],
        slips=[
            Slip(
                f1191.category_b_transition(separation_mhz * 1e6) / 1e6,
                "You used the channel separation. This rule uses the necessary bandwidth.",
            ),
            Slip(
                USUAL_BOUNDARY * separation_mhz,
                "The spurious domain starts at that offset, but the limit there is still Category A's.",
            ),
        ],
    )


def bursting_terminal(rng: Random) -> Problem:
    average_mw, slots = rng.randrange(50, 401, 25), rng.choice([4, 8, 16])
    burst_w = f1191.burst_power(average_mw / 1e3, 1 / slots)

    def attenuation_db(power_w: float) -> float:
        return convert(power_w, "W", "dBm") - f1191.category_a_level(power_w)

    return Problem(
        title="A terminal that sends in bursts",
        question=f"A terminal transmits in one time slot of every {slots}. A power meter that averages over "
        f"all the slots shows {average_mw} mW. Category A requires an attenuation of 43 + 10 log P or "
        "70 dB, whichever is less strict, where P is the mean power in watts during a burst. How many "
        "decibels below P must the spurious emissions be?",
        answer=attenuation_db(burst_w),
        unit="dB",
        solution=[
            Step("Power during a burst", f"P = {slots} × {average_mw} mW = {format_quantity(burst_w, 'W')}"),
            Step(
                "Attenuation",
                f"43 + 10 log {burst_w:g} = {attenuation_db(burst_w):.1f} dB, which is less strict than "
                "70 dB",
            ),
        ],
        slips=[
            Slip(
                attenuation_db(average_mw / 1e3),
                "The meter's reading includes the gaps between the bursts. P is the power during a burst.",
            ),
            Slip(70, "You chose the stricter value. The smaller of the two attenuations applies."),
        ],
    )


def finding_the_image(rng: Random) -> Problem:
    carrier_mhz, intermediate_mhz = rng.randrange(7128, 7700, 28), rng.choice([70, 140, 350])
    products = f1191.unwanted_products(carrier_mhz * 1e6, 24e6, 0.25, intermediate_mhz * 1e6)
    megahertz = {product.name: product.frequency_hz / 1e6 for product in products}
    return Problem(
        title="Finding the image",
        question=f"A transmitter converts an intermediate frequency (IF) of {intermediate_mhz} MHz to a "
        f"carrier at {carrier_mhz} MHz, with its local oscillator below the carrier. The mixer produces both "
        "the sum and the difference of its two input frequencies, and the unwanted one is the image. At what "
        "frequency is the image?",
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
                megahertz["Oscillator leak"],
                "That is the oscillator's frequency. The image is one IF below the oscillator.",
            ),
            Slip(
                2 * carrier_mhz - megahertz["Image"],
                "The image is on the same side of the carrier as the oscillator.",
            ),
        ],
    )


EXERCISES = (narrow_link, where_category_b_starts, bursting_terminal, finding_the_image)
