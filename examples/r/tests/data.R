# Data frames, matrices and files, labels, and the names of rows.
source("support/helpers.R")

read <- function(...) summary(suppressMessages(bgemix_dataset(...)))
names_read <- function(...) read(...)$variables$name

# Labels keep the user's order, wherever they first appear.
shuffled <- iris[c(150:101, 1:100), ]
species <- as.integer(shuffled$Species)
for (labels in list(species, c(5, 10, 1e5)[species], c("x", "y", "z")[species],
                    factor(shuffled$Species, c("versicolor", "unused", "virginica", "setosa")),
                    species == 3, as.Date("2020-01-01") + species)) {
  by_vector <- bgemix(as.matrix(shuffled[1:4]), labels = labels)
  by_column <- bgemix(data.frame(shuffled[1:4], y = labels), labels = "y")
  stopifnot(
    identical(by_vector$clusters$cluster, factor(labels)),
    identical(by_column$clusters, by_vector$clusters),
    mean(predict(by_vector, shuffled)$cluster == as.character(labels)) > 0.9
  )
}

# Rows without a label join a class, or form a new cluster.
partly <- replace(iris$Species, c(1:50, 51:60), NA)
fit <- short_fit(iris[1:4], labels = partly, missing_labels = "sample")
stopifnot(
  identical(levels(fit$clusters$cluster)[1:3], c("versicolor", "virginica", "new 1")),
  mean(fit$clusters$cluster[1:50] == "new 1") > 0.9,
  same(predict(fit, iris[1, ])$cluster, "new 1"),
  is.integer(short_fit(iris, labels = "Species", allocation = "latent")$clusters$cluster),
  fails(bgemix(iris[1:4], labels = partly), "missing_labels", "bgemix_error"),
  fails(bgemix(iris, labels = 1:3), "one label"),
  fails(bgemix(as_file(iris), labels = iris$Species), "name one of its columns")
)

# Results carry the rows' names or ids, also when rows are dropped.
named <- short_fit(flowers, missing = "drop")
plain <- `rownames<-`(flowers, NULL)
numbered <- short_fit(plain, missing = "drop")
tagged <- short_fit(data.frame(flowers, tag = paste0("t", 1:150), row.names = NULL), id = "tag")
kept <- setdiff(1:150, c(3, 60))
stopifnot(
  identical(rownames(named$clusters), rownames(flowers)[kept]),
  same(named$clusters$row, kept),
  same(rownames(numbered$clusters), kept),
  identical(rownames(predict(named, flowers[5:2, ])), rownames(flowers)[5:2]),
  same(rownames(quietly(predict(numbered, plain, missing = "drop"))), kept),
  identical(bgemix_coallocation(named, "flower4"), bgemix_coallocation(named, 3)),
  same(colnames(bgemix_coallocation(named, 3)), "flower4"),
  identical(tagged$clusters$id, paste0("t", 1:150)),
  identical(bgemix_imputations(tagged)$id, c("t3", "t3", "t60")),
  identical(predict(tagged, data.frame(iris[1, ], tag = "new"))$id, "new"),
  bgemix_evaluate(named, labels = named$clusters$cluster[match(1:150, kept)])$ari == 1
)

# Columns of every kind.
mixed <- data.frame(iris[1:2], day = as.Date("2020-01-01") + 1:150, code = factor(rep(1:3, 50)),
                    tall = iris$Sepal.Length > 6, same = 1, misread = c("caf\xe9", "tea"))
mixed$wait <- as.difftime(1:150, units = "days")
mixed$time <- as.POSIXlt(as.POSIXct("2020-01-01", "UTC") + 1:150)
mixed$notes <- as.list(rep(letters[1:3], 50))
mixed$petal <- as.matrix(iris[3:4])
mixed$scaled <- scale(iris$Petal.Width^2)
mixed$inner <- data.frame(root = sqrt(iris$Petal.Width), name = iris$Species)
measured <- c("Sepal.Length", "Sepal.Width", "tall", "petal.Petal.Length", "petal.Petal.Width",
              "scaled", "inner.root")
stopifnot(
  identical(names_read(mixed), measured),
  says(bgemix_dataset(mixed), "'day'.*'code'"),
  setequal(names_read(mixed, standardize = FALSE), c(measured, "same")),
  identical(read(mixed, categories = c("tall", "code"))$categories,
            list(tall = c("FALSE", "TRUE"), code = c("1", "2", "3"))),
  same(read(mixed, labels = "time")$classes[1], "2020-01-01 00:00:01"),
  identical(names_read(unname(iris)), paste0("X", 1:4)),
  identical(names_read(cbind(1:150, iris$Sepal.Width)), c("X1", "X2")),
  identical(names_read(data.frame(labels = iris$Sepal.Width), iris$Species), "labels")
)

# 64-bit integers, made here without bit64: 1, 2, NA and 2^53 + 1.
bits <- as.raw(c(1, rep(0, 7), 2, rep(0, 7), rep(0, 7), 128, 1, rep(0, 5), 32, 0))
wide <- data.frame(x = c(0.5, 0.1, 0.7, 0.2))
wide$count <- structure(readBin(bits, "double", 4, endian = "little"), class = "integer64")
stopifnot(
  near(read(wide)$variables$mean[2] / ((3 + 2^53) / 3), 1, 1e-12),
  read(wide)$variables$missing[2] == 1,
  identical(short_fit(wide, id = "count")$clusters$id, c("1", "2", "", "9007199254740993"))
)

# Other packages' tables, and files, give what a plain data frame does.
expected <- short_fit(plain, labels = "Species", categories = "batch")
others <- list(if (has_package("tibble")) tibble::as_tibble(plain),
               if (has_package("data.table")) data.table::as.data.table(plain))
for (other in Filter(Negate(is.null), others)) {
  stopifnot(identical(short_fit(other, labels = "Species", categories = "batch"), expected),
            identical(predict(expected, other), predict(expected, plain)))
}
if (has_package("bit64")) {
  counts <- data.frame(iris[2:4], tenths = round(10 * iris$Sepal.Length))
  stopifnot(identical(read(transform(counts, tenths = bit64::as.integer64(tenths))), read(counts)))
}
packed <- as_file(plain, gzfile)
cut <- tempfile()
writeBin(readBin(packed, "raw", file.size(packed) - 100), cut)
stopifnot(
  identical(short_fit(packed)$edges, short_fit(plain)$edges),
  identical(predict(expected, as_file(plain)), predict(expected, plain)),
  fails(bgemix(cut), "cut short"),
  fails(bgemix(tempfile()), "cannot read"),
  fails(bgemix(tempdir()), "cannot read")
)

# New rows mark missing cells as the training rows did, and come with or without names.
marked <- replace(plain, is.na(plain), -999)
fit <- short_fit(marked, missing_markers = -999)
stopifnot(
  identical(predict(fit, marked), predict(fit, plain)),
  quietly(predict(fit, marked, missing_markers = "none"))$log_density[3] < -1000,
  identical(predict(fit, unname(as.matrix(plain[1:4]))), predict(fit, plain)),
  identical(c(predict(fit, unlist(plain[1, 4:1]))), c(predict(fit, plain[1, ]))),
  near(predict(fit)$log_density, predict(fit, plain)$log_density, 1e-9),
  fails(predict(fit, iris[2:4]), "Sepal.Length")
)

# Names stay text.
odd <- as.matrix(iris[1:4])
colnames(odd) <- c("gr\u00f6\u00dfe [cm]", "a, \"b\"", "c|d:e\\", "1")
fit <- short_fit(odd)
stopifnot(
  identical(rownames(fit$edges), colnames(odd)),
  identical(names_read(odd, ignore = colnames(odd)[c(2, 4)]), colnames(odd)[c(1, 3)]),
  short_fit(odd, dag = rbind(colnames(odd)[3:2]))$dag_edges[3, 2] == 1,
  fails(bgemix(cbind(a = c(1, Inf, 2), b = 1:3)), "infinite", "bgemix_error"),
  fails(bgemix(as.matrix(iris)), "must be numeric"),
  fails(bgemix(NULL), "must be numeric"),
  fails(bgemix(iris[0, ]), "row", "bgemix_error"),
  fails(bgemix(iris[0]), "no columns", "bgemix_error")
)
