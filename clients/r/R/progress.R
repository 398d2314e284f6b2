# Shows the engine's progress: on one line that is redrawn in a console, and on sparse lines in a log.

progress_display <- function(redraw = interactive(), seconds_between_lines = 5) {
  width <- 0
  shown_at <- 0
  say <- function(text) message(condition(c("covlda_progress", "message"), text))
  list(
    show = function(event) {
      text <- progress_text(event)
      if (redraw) {
        say(paste0("\r", formatC(text, width = -width)))
        width <<- max(width, nchar(text))
      } else if (event$seconds - shown_at >= max(seconds_between_lines, event$seconds / 10)) {
        say(paste0(text, "\n"))
        shown_at <<- event$seconds
      }
    },
    clear = function() {
      if (width > 0) {
        say(paste0("\r", strrep(" ", width), "\r"))
        width <<- 0
      }
    }
  )
}

progress_text <- function(event) {
  left <- event$seconds_left
  paste0(
    sprintf("%3.0f%% %s", floor(100 * min(1, event$done / max(1, event$total))), event$phase),
    if (!is.null(left)) {
      if (left < 120) sprintf(", %.0f s left", left) else sprintf(", %.0f min left", left / 60)
    }
  )
}
