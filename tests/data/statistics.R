# Prints the expected values of tests/analysis/statistics_test.cpp.
show <- function(name, value) cat(name, paste(sprintf("%.13g", value), collapse = ", "), "\n")

x <- c(1.83, -0.5, 1.62, 2.48, 1.68, -1.88, 1.55, 3.06, 1.3)
show("SD", sd(x))
show("Q", quantile(x, 0.3))
show("TLOW", t.test(x)$conf.int[1])

show("TP", t.test(-1:5)$p.value)
show("HOLM", p.adjust(c(0.01, 0.04, 0.03, 0.005, 0.6), "holm"))

grid <- expand.grid(b = factor(1:3), a = factor(1:2), block = factor(1:4))
grid$y <- c(3, 5, 9, 4, 4, 12, 2, 6, 7, 5, 3, 13, 4, 4, 8, 7, 6, 11, 1, 7, 9, 3, 5, 15)
anova <- summary(aov(y ~ a * b + Error(block / (a * b)), grid))
show("A1", anova[["Error: block:a"]][[1]][1, "Pr(>F)"])
show("A2", anova[["Error: block:b"]][[1]][1, "F value"])
# The interaction is the effect of b on the difference between the levels of a.
wide <- matrix(grid$y, nrow = 4, byrow = TRUE)
steps <- wide[, 4:6] - wide[, 1:3]
contrasts <- cov(steps %*% contr.poly(3))
show("EPSILON", sum(diag(contrasts))^2 / (2 * sum(contrasts^2)))
show("A3", anova(lm(steps ~ 1), X = ~1, test = "Spherical")[1, "G-G Pr"])
