"""Special points on default settings, against values from another method.

The values come from shooting, with a Runge-Kutta scheme of order 8 or, for the unsmoothed beam, the
closed-form pieces. A table lists every point of the kinds it covers. A number holds to 1e-6, or to
its last digit if that is coarser.
"""
import json
from decimal import Decimal

import pytest

DUFFING = "-c*v - x - x^3 + A*cos(Omega*t)"


def response(kinds="fold", top=3, **parameters):
    study = {"parameters": parameters, "vary": {"Omega": [0.5, top]}}
    return "impacting_beam", study, kinds


def smoothing_cusp(log10_p=1.1, **parameters):
    study = {"parameters": {"nu": 0, **parameters}, "vary": {"Omega": [0.7, 1]},
             "sections": {"log10_p": [log10_p]}, "loci": {"log10_p": [log10_p, 2.6]}}
    return "impacting_beam", study, "cusp"


def tongue(kinds, forcing):
    model, study, _ = response()
    return model, {**study, "sections": {"I": [forcing]}, "loci": {"I": [0.04, 0.2]}}, kinds


def typed(acceleration, kinds, **study):
    return {"frequency": "Omega", "equations": {"x": "v", "v": acceleration}}, study, kinds


CASES = {
    "fitted_beam": (response(), """
        kind  Omega        amplitude
        fold  0.908674935  1.01165
        fold  0.915263141  0.98351
        fold  1.115486415  0.98674
        fold  2.465981783  8.23284"""),
    "fitted_beam_softer_switch": (response(log10_p=1.5), """
        kind  Omega        amplitude
        fold  0.905540919  1.00458
        fold  0.911154188  0.94953
        fold  1.117554740  0.97384
        fold  2.465980041  8.23284"""),
    "branch_cut_by_the_window": (response(top=2), """
        kind  Omega        amplitude
        fold  0.908674935  1.01165
        fold  0.915263141  0.98351
        fold  1.115486415  0.98674"""),
    "continuous_forcing": (response(nu=0), """
        kind  Omega        amplitude
        fold  1.112157411  1.00055
        fold  2.304756357  4.62759"""),
    "induced_folds": (response(nu=0, log10_p=1.1), """
        kind  Omega        amplitude
        fold  0.899142815  0.95517
        fold  0.901503512  0.88245
        fold  1.096823148  0.98416
        fold  2.304814771  4.62911"""),
    "induced_folds_about_to_merge": (response(nu=0, log10_p=1.5), """
        kind  Omega        amplitude
        fold  0.911941832  0.97451
        fold  0.911953945  0.96683
        fold  1.108845738  0.99685
        fold  2.304765046  4.62781"""),
    "induced_folds_hard_stop": (response(nu=0, log10_p=1.1, alpha=10, beta=1.5), """
        kind  Omega        amplitude
        fold  0.888654357  0.96263
        fold  0.898917341  0.85360
        fold  1.083418473  0.97855
        fold  2.872349014  4.54793"""),
    "isola": (tongue("fold", 0.0597), """
        kind  Omega        amplitude
        fold  1.108055639  1.12112
        fold  1.493517998  1.50476"""),
    "tongue": (tongue("cusp isola_centre transcritical", 0.2), """
        kind           Omega        I            amplitude
        cusp           0.987749002  0.064530447  0.99280
        cusp           1.003273445  0.060297289  1.00519
        isola_centre   1.30272      0.059027458  1.29952
        transcritical  1.01357      0.060435257  1.02504"""),
    "cusp_alpha_4": (smoothing_cusp(0.9, alpha=4), """
        kind  Omega        log10_p      amplitude
        cusp  0.905178431  1.142164862  0.93410"""),
    "cusp_alpha_5.9": (smoothing_cusp(), """
        kind  Omega        log10_p      amplitude
        cusp  0.912314382  1.525314148  0.97255"""),
    "cusp_alpha_15": (smoothing_cusp(alpha=15), """
        kind  Omega        log10_p      amplitude
        cusp  0.916391257  2.354754834  0.99592"""),
    "cusp_hard_stop": (smoothing_cusp(alpha=10, beta=1.5), """
        kind  Omega        log10_p      amplitude
        cusp  0.915506691  1.999544342  0.99075"""),
    "sharp_1e3": (response(log10_p=3), """
        kind  Omega        amplitude
        fold  0.908470734  1.01050
        fold  0.916875932  0.99793
        fold  1.113270116  0.99792
        fold  2.465981974  8.23284"""),
    "sharp_1e4": (response(log10_p=4), """
        kind  Omega        amplitude
        fold  0.908466158  1.01047
        fold  0.917060017  0.99974
        fold  1.112942265  0.99973
        fold  2.465981976  8.23284"""),
    "unsmoothed_continuous_forcing": (response("fold grazing", nu=0, log10_p="inf"), """
        kind     Omega        amplitude
        fold     1.112870304  1.00054
        fold     2.304755387  4.62757
        grazing  0.917085322  1.00000
        grazing  1.112896152  1.00000"""),
    "unsmoothed_fitted_beam": (response("fold grazing", log10_p="inf"), """
        kind     Omega        amplitude
        fold     0.908466111  1.01046
        fold     2.465981976  8.23284
        grazing  0.917085322  1.00000
        grazing  1.112896152  1.00000"""),
    "typed_duffing": (typed(DUFFING, "fold cusp", parameters={"c": 0.04},
                            vary={"Omega": [0.7, 1.6]}, sections={"A": [0.05]},
                            loci={"A": [0.005, 0.05]}), """
        kind  Omega        A            amplitude
        cusp  1.035199140  0.012051070  0.25257
        fold  1.107590931  0.050000000  0.32682
        fold  1.303570494  0.050000000  0.97274"""),
    "typed_symmetry_breaking": (typed(DUFFING, "branch_point", parameters={"c": 0.2, "Omega": 1},
                                      vary={"A": [0.5, 3]}), """
        kind          A            amplitude
        branch_point  2.715798483  1.64971"""),
    "typed_escape": (typed("-0.1*v + x - x^2 + A*sin(Omega*t)", "fold period_doubling",
                           parameters={"Omega": 0.81}, vary={"A": [0.01, 0.12]},
                           start={"x": 1, "v": 0}), """
        kind             A            amplitude
        fold             0.050210666  1.45118
        fold             0.091893285  1.34050
        period_doubling  0.084265278  1.45446"""),
}


def within_its_digits(text):
    last_digit = 10.0 ** Decimal(text).as_tuple().exponent
    return pytest.approx(float(text), rel=0, abs=max(last_digit, 1e-6))


@pytest.mark.parametrize("name", CASES)
def test_special_points(graze, name):
    (model, study, kinds), table = CASES[name]
    text = json.dumps({"model": model, "studies": {name: study}})
    graze("run", graze.write("study.yaml", text), "-o", "result.h5")

    (_, *columns), *rows = (line.split() for line in table.strip().splitlines())
    found = sorted([row["kind"], *(float(row[column]) for column in columns)]
                   for row in graze.table("result.h5", "special") if row["kind"] in kinds.split())
    assert found == [[kind, *map(within_its_digits, values)] for kind, *values in rows]
