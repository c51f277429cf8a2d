#include "viz/ticks.h"

pp_range pp_range_resized(pp_range range, double size) {
    double middle = (range.low + range.high) / 2;
    return (pp_range){middle - size / 2, middle + size / 2};
}

pp_range pp_range_padded(pp_range range, double share) {
    if (range.low > range.high) range = (pp_range){0, 1};
    double size = pp_range_size(range), magnitude = fabs(range.low);
    if (size <= 1e-12 * magnitude + 1e-30) size = magnitude > 1e-12 ? 0.2 * magnitude : 1;
    return pp_range_resized(range, size * (1 + 2 * share));
}

double pp_round_step(double least) {
    double power = pow(10, floor(log10(least))), leading = least / power;
    return power * (leading > 5 ? 10 : leading > 2 ? 5 : leading > 1 ? 2 : 1);
}

pp_ticks pp_ticks_every(pp_range range, double step) {
    pp_ticks ticks = {.step = step};
    ticks.first = ceil(range.low / ticks.step - 1e-9) * ticks.step;
    ticks.count = (int)floor((range.high - ticks.first) / ticks.step + 1e-9) + 1;

    if (fabs(range.low) > 5000 * ticks.step) {
        double grain = pow(10, ceil(log10(pp_range_size(range))) + 1);
        ticks.offset = round(range.low / grain) * grain;
    }
    double largest = pp_most(fabs(range.low - ticks.offset), fabs(range.high - ticks.offset));
    if (largest >= 1e5 || ticks.step < 0.9e-3) ticks.exponent = 3 * (int)floor(log10(largest) / 3);
    ticks.decimals = PP_MAX(ticks.exponent - (int)floor(log10(ticks.step) + 1e-9), 0);
    return ticks;
}

pp_ticks pp_ticks_choose(pp_range range, double most) {
    return pp_ticks_every(range, pp_round_step(pp_range_size(range) / pp_most(most, 2)));
}

pp_label pp_tick_label(const pp_ticks *ticks, int k) {
    double steps = round((pp_tick_value(ticks, k) - ticks->offset) / ticks->step);
    return pp_label_of("%s%.*f", steps < 0 ? "−" : "", ticks->decimals,
                       fabs(steps) * ticks->step / pow(10, ticks->exponent));
}

pp_label pp_ticks_title(const pp_ticks *ticks, const char *quantity, const char *unit) {
    pp_label offset = {""}, factor = {""};
    if (ticks->offset != 0)
        offset = pp_label_of(" %s %.13g", ticks->offset > 0 ? "−" : "+", fabs(ticks->offset));
    if (ticks->exponent != 0) factor = pp_label_of("10%s ", pp_superscript(ticks->exponent).text);
    if (!unit)
        return pp_label_of("%s%s%s%s", quantity, offset.text, factor.text[0] ? " / " : "", factor.text);
    return pp_label_of("%s%s (%s%s)", quantity, offset.text, factor.text, unit);
}
