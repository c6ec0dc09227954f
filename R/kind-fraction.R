# Regular fractions and full factorials at two or three levels.

#' How a regular fraction is shown
#' @noRd
kind_fraction <- function() {
  new_kind(
    header = function(x, plan) {
      c(quality_line(x, plan), proof_line(plan), replicates_line(x, plan))
    },
    sections = fraction_sections,
    name = function(outline) {
      if (is.infinite(outline$resolution)) {
        return("a full factorial")
      }
      which <- if (is.null(outline$label) || is.na(outline$label)) "a fraction" else "fraction"
      paste(c(which, stats::na.omit(outline$label), "of resolution", roman(outline$resolution)),
            collapse = " ")
    }
  )
}

#' The header's line on the resolution and the clear interactions
#' @param x (`fracdesign`)
#' @noRd
quality_line <- function(x, plan) {
  resolution <- cpp_resolution(plan$fraction)
  clear <- clear_pairs(find_fraction(x))
  what <- c("Fraction", stats::na.omit(plan$label), "of resolution")
  paste0(
    if (is.finite(resolution)) {
      paste(c(what, roman(resolution)), collapse = " ")
    } else {
      "Full factorial"
    },
    "; ", whole(ncol(clear)), " of ",
    counted(choose(length(plan$factors), 2), "two-factor interaction"), " clear",
    describe_required(plan, clear), "."
  )
}

#' How the required interactions stand, as the end of a sentence
#' @param clear (`matrix`) The clear interactions.
#' @noRd
describe_required <- function(plan, clear) {
  required <- format_pairs(required_pairs(plan), plan$factors)
  if (length(required) == 0) {
    return(NULL)
  }
  also_clear <- sum(required %in% format_pairs(clear, plan$factors))
  if (also_clear == length(required)) {
    return(paste0(", including the ", length(required), " required"))
  }
  paste0(". The ", length(required), " required are estimable, and ", also_clear, " of them clear")
}

#' The header's line on what the search made best, and whether that is proven
#' @noRd
proof_line <- function(plan) {
  search <- plan$search
  if (is.null(search$proven)) {
    return(NULL)
  }
  # Without blocks, W1 and W2 are the aberration.
  plain <- search$criterion != "clear" && length(plan$fraction$block_words) == 0
  goals <- switch(if (plain) "aberration" else search$criterion,
    clear = c("most clear interactions", "least aberration"),
    W1 = "least aberration of the blocked design by criterion W1",
    W2 = "least aberration of the blocked design by criterion W2",
    c("least aberration", "most clear interactions")
  )
  where <- if (isTRUE(search$listed)) {
    " among the fractions given"
  } else if (search$given) {
    goals <- setdiff(goals, "least aberration")
    " in the fraction given"
  } else {
    ", among regular fractions"
  }
  paste0(
    if (search$proven) "Proven optimal: " else "Best found, not proven optimal: ",
    paste(goals, collapse = ", then "), where, "."
  )
}

#' The header's line on interactions that replicated blocks lose every time
#' @param x (`fracdesign`)
#' @noRd
replicates_line <- function(x, plan) {
  fraction <- plan$fraction
  nlevels <- fraction$nlevels
  words <- length(fraction$block_words)
  nblocks <- max(block_numbers(x, plan))
  pairs <- if (words > 0 && nblocks > nlevels^words) confounded_pairs(fraction)
  if (length(pairs) == 0) {
    return(NULL)
  }
  needed <- ceiling(log(length(plan$factors) * (nlevels - 1) + 1, nlevels) - 1e-9)
  paste0(
    "Every replicate confounds the same ", counted(ncol(pairs), "interaction"), " with blocks (",
    in_words(format_pairs(pairs, plan$factors), most = 6), "). To lose none takes ",
    if (needed > fraction$nbasic - words) {
      paste0("blocks of at least ", counted(nlevels^needed, "run"), ", and ")
    },
    "`alias.block.2fis = FALSE` with a number for `blocks`",
    if (fraction$nbasic < length(plan$factors)) {
      "; that costs least in a larger fraction in place of the replicates"
    },
    ". To keep these blocks and lose only part of each, give `nruns = ", nrow(x) - plan$ncenter,
    "`, the interactions in `estimable` and `orthogonal = FALSE`."
  )
}
