# Plots of a fit's tables, in base graphics.

plot.covlda <- function(x, type = c("effects", "compositions", "structure", "coefficients"), ...,
                        clusters = x$clusters$cluster, col = NULL) {
  type <- match.arg(type)
  if (!is.numeric(clusters) || length(clusters) == 0 || !all(clusters %in% x$clusters$cluster)) {
    refuse("`clusters` must be numbers from 1 to ", nrow(x$clusters), ".")
  }
  colours <- rep_len(if (is.null(col)) cluster_colours(nrow(x$clusters)) else col, nrow(x$clusters))
  draw <- switch(type,
    effects = plot_effects,
    compositions = plot_compositions,
    structure = plot_structure,
    coefficients = plot_coefficients
  )
  invisible(draw(x, clusters, colours, ...))
}

# The first palette suits colour-blind readers, but has only eight colours. Its faint yellow goes last.
cluster_colours <- function(clusters) {
  if (clusters <= 8) unname(grDevices::palette.colors(9)[c(2:4, 6:9, 5)]) else grDevices::hcl.colors(clusters, "Dark 3")
}

effect_labels <- c(
  rate_ratio = "Rate ratio", abundance_change = "Change in abundance", proportion_change = "Change in proportion"
)

plot_effects <- function(fit, clusters, colours, measure = "rate_ratio", covariates = NULL) {
  measure <- match.arg(measure, names(effect_labels))
  if (NROW(fit$effects) == 0) {
    refuse("This fit has no effects of covariates. Plot its \"compositions\", \"structure\" or \"coefficients\".")
  }
  table <- fit$effects[fit$effects$cluster %in% clusters & is_chosen(fit$effects$covariate, covariates), ]
  panel <- paste0(table$covariate, ": ", short_value(table$from), " to ", short_value(table$to))
  estimates <- table[paste0(measure, c("", "_lower", "_upper"))]
  interval_panels(panel, table$cluster, estimates, colours, effect_labels[[measure]], ratios = measure == "rate_ratio")
  table
}

plot_coefficients <- function(fit, clusters, colours, terms = NULL) {
  table <- fit$coefficients[fit$coefficients$cluster %in% clusters & is_chosen(fit$coefficients$term, terms), ]
  interval_panels(table$term, table$cluster, table[c("mean", "lower", "upper")], colours, "Coefficient", ratios = FALSE)
  table
}

is_chosen <- function(names, chosen) {
  unknown <- setdiff(chosen, names)
  if (length(unknown) > 0) {
    refuse("There is no ", quoted(unknown[1]), " to plot. Choose from ", toString(quoted(unique(names))), ".")
  }
  is.null(chosen) | names %in% chosen
}

short_value <- function(values) {
  long <- grepl("^-?[0-9]+\\.[0-9]{4,}$", values)
  replace(values, long, as_text(signif(as.double(values[long]), 4)))
}

# Draws each cluster's estimate and interval. The point is filled where the interval excludes no effect.
interval_panels <- function(panel, cluster, estimates, colours, label, ratios) {
  none <- if (ratios) 1 else 0
  in_panels(unique(panel), c(3.2, 3.2, 2, 1), function(title) {
    own <- cluster[panel == title]
    ends <- estimates[panel == title, ]
    height <- rev(seq_along(own))
    shown <- c(none, unlist(ends))
    graphics::plot(
      range(shown[is.finite(shown) & (shown > 0 | !ratios)]), c(0.5, length(own) + 0.5),
      type = "n", log = if (ratios) "x" else "", yaxt = "n", xlab = label, ylab = "Cluster", main = title
    )
    graphics::axis(2, height, own, las = 1)
    graphics::abline(v = none, lty = 2, col = "grey50")
    graphics::segments(ends[[2]], height, ends[[3]], height, col = colours[own], lwd = 2)
    clear <- ends[[2]] > none | ends[[3]] < none
    graphics::points(ends[[1]], height, pch = 21, col = colours[own], bg = ifelse(clear, colours[own], "white"))
  })
}

plot_compositions <- function(fit, clusters, colours, top = 10) {
  if (!is.numeric(top) || length(top) != 1 || !isTRUE(top >= 1)) {
    refuse("`top` must be a number of categories, 1 or more.")
  }
  table <- do.call(rbind, lapply(clusters, function(cluster) {
    shares <- fit$composition[, cluster]
    leading <- utils::head(order(shares, decreasing = TRUE), top)
    data.frame(cluster = cluster, category = rownames(fit$composition)[leading], share = unname(shares[leading]))
  }))
  longest <- 24
  labels <- ifelse(nchar(table$category) > longest, paste0(substr(table$category, 1, longest), "..."), table$category)
  in_panels(clusters, c(3.2, 1.5 + 0.4 * max(nchar(labels)), 2, 1), function(cluster) {
    rows <- rev(which(table$cluster == cluster))
    graphics::barplot(
      table$share[rows],
      names.arg = labels[rows], horiz = TRUE, las = 1, cex.names = 0.8, col = colours[cluster], border = NA,
      xlab = "Share of the cluster", main = paste("Cluster", cluster)
    )
  })
  table
}

# Draws a panel for each item, on as many pages as they need.
in_panels <- function(items, margins, draw) {
  most <- 9
  before <- graphics::par(c("mfrow", "cex", "mar", "mgp", "cex.main"))
  asked <- grDevices::devAskNewPage(length(items) > most && grDevices::dev.interactive())
  on.exit({
    graphics::par(if (length(items) > 1) before else before[-(1:2)])
    grDevices::devAskNewPage(asked)
  })
  if (length(items) > 1) {
    graphics::par(mfrow = grDevices::n2mfrow(min(most, length(items))))
  }
  graphics::par(mar = margins, mgp = c(2, 0.7, 0), cex.main = 1)
  for (item in items) {
    draw(item)
  }
}

plot_structure <- function(fit, clusters, colours, by = NULL) {
  shares <- fit$proportions
  by <- by_unit(by, rownames(shares))
  leading <- max.col(shares, ties.method = "first")
  keys <- list(leading, -shares[cbind(seq_along(leading), leading)])
  sorted <- do.call(order, c(if (!is.null(by)) list(by), keys))
  shares <- shares[sorted, clusters, drop = FALSE]
  before <- graphics::par(mar = c(4, 4, 1, 7))
  on.exit(graphics::par(before))
  graphics::plot(
    c(0, nrow(shares)), 0:1,
    type = "n", xaxs = "i", yaxs = "i", xaxt = "n", las = 1, xlab = "Units", ylab = "Proportion"
  )
  # One outline for each cluster leaves no seams between thousands of units.
  edges <- rep(0:nrow(shares), each = 2)
  for (last in rev(seq_along(clusters))) {
    heights <- rep(rowSums(shares[, seq_len(last), drop = FALSE]), each = 2)
    graphics::polygon(edges, c(0, heights, 0), col = colours[clusters[last]], border = NA)
  }
  if (!is.null(by)) {
    label_units(by[sorted])
  }
  graphics::legend(nrow(shares), 1, paste("Cluster", rev(clusters)), fill = colours[rev(clusters)], bty = "n", xpd = NA)
  shares
}

by_unit <- function(by, units) {
  if (!is.null(names(by)) && all(units %in% names(by))) {
    return(by[units])
  }
  if (!is.null(by) && (!is.atomic(by) || length(by) != length(units))) {
    refuse("`by` must have a value for each of the ", length(units), " units, in their order or with their names.")
  }
  by
}

label_units <- function(sorted) {
  if (is.numeric(sorted) || inherits(sorted, c("Date", "POSIXt"))) {
    places <- round(seq(1, length(sorted), length.out = 5))
    graphics::axis(1, places - 0.5, format(sorted[places], digits = 3))
  } else {
    groups <- rle(paste(sorted))
    ends <- cumsum(groups$lengths)
    graphics::abline(v = utils::head(ends, -1))
    graphics::axis(1, ends - groups$lengths / 2, groups$values, tick = FALSE)
  }
}
