"""Prints rank_tests.json: made-up samples with SciPy's results. It needs SciPy 1.15 or later."""
import json
import math
import random

from scipy import stats

random.seed(1)
cases = {"wilcoxon": [], "friedman": []}
# The sizes lie on both sides of each change of method. Few digits give ties and zeros.
for count in (6, 13, 14, 50, 51, 120):
    for digits in (0, 6):
        differences = [round(random.gauss(0.7, 2), digits) for _ in range(count)]
        result = stats.wilcoxon(differences)
        cases["wilcoxon"].append({"differences": differences, "statistic": result.statistic, "p": result.pvalue})
for count, treatments, digits in ((6, 3, 0), (8, 4, 6), (20, 7, 0), (6, 60, 1)):
    blocks = [[round(random.gauss(10 + i / treatments, 1), digits) for i in range(treatments)] for _ in range(count)]
    result = stats.friedmanchisquare(*zip(*blocks))
    critical = stats.studentized_range.ppf(0.95, treatments, math.inf) * math.sqrt(
        treatments * (treatments + 1) / (12 * count))
    cases["friedman"].append(dict(blocks=blocks, statistic=result.statistic, p=result.pvalue, critical=critical))
print(json.dumps(cases))
