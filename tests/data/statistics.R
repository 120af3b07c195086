# Prints the expected values of tests/analysis/statistics_test.cpp.
show <- function(name, value) cat(name, paste(sprintf("%.13g", value), collapse = ", "), "\n")

x <- c(1.83, -0.5, 1.62, 2.48, 1.68, -1.88, 1.55, 3.06, 1.3)
show("SD", sd(x))
show("Q", quantile(x, 0.3))
show("TLOW", t.test(x)$conf.int[1])

show("W1", wilcox.test(x)$p.value)
# wilcox.test has no exact form for ties, so this goes through every choice of signs.
tied <- c(1, 1, -1, 2, 2, 3, -2, 4, 4, 5)
ranks <- rank(abs(tied))
sums <- as.matrix(expand.grid(rep(list(c(-1, 1)), length(tied)))) %*% ranks
show("W2", mean(abs(sums) >= abs(sum(sign(tied) * ranks))))
show("W3", wilcox.test(((1:80) * 7) %% 11 - 4, exact = FALSE, correct = FALSE)$p.value)

test <- friedman.test(rbind(c(1, 2, 3), c(2, 2, 5), c(1, 3, 2), c(4, 4, 4), c(1, 5, 9)))
show("FS", test$statistic)
show("FP", test$p.value)
show("HOLM", p.adjust(c(0.01, 0.04, 0.03, 0.005, 0.6), "holm"))

grid <- expand.grid(b = factor(1:3), a = factor(1:2), block = factor(1:4))
grid$y <- c(3, 5, 9, 4, 4, 12, 2, 6, 7, 5, 3, 13, 4, 4, 8, 7, 6, 11, 1, 7, 9, 3, 5, 15)
anova <- summary(aov(y ~ a * b + Error(block / (a * b)), grid))
show("A1", anova[["Error: block:a"]][[1]][1, "Pr(>F)"])
show("A2", anova[["Error: block:b"]][[1]][1, "F value"])
show("A3", anova[["Error: block:a:b"]][[1]][1, "Pr(>F)"])
