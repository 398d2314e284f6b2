# Runs the engine as a child process, and turns what it says into conditions.

# After an interrupt, the engine has this long to finish its iteration and save a checkpoint.
checkpoint_seconds <- 30

engine_file <- function(...) {
  path <- system.file("engine", ..., package = "covlda")
  if (!nzchar(path)) {
    fail("This copy of covlda lacks its engine. Install the package again with R CMD INSTALL.")
  }
  path
}

need_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  java <- if (nzchar(home)) file.path(home, "bin", "java") else Sys.which("java")
  if (!nzchar(java) || file.access(java, 1) != 0) {
    fail(
      "covlda needs Java 17 or later, and found none ",
      if (nzchar(home)) paste0("under JAVA_HOME (", home, ")") else "on the PATH",
      ". Install a Java runtime, or name its folder with Sys.setenv(JAVA_HOME = ...).",
      class = "covlda_no_java"
    )
  }
}

# Calls work(scratch) with a new folder, which is then removed.
with_scratch <- function(work, quiet = FALSE) {
  if (!isTRUE(quiet) && !isFALSE(quiet)) {
    refuse("`quiet` must be TRUE or FALSE.")
  }
  scratch <- tempfile("covlda", tempdir(check = TRUE))
  on.exit(unlink(scratch, recursive = TRUE))
  if (!dir.create(scratch, mode = "0700")) {
    fail("Cannot write in the temporary folder ", tempdir(), ".")
  }
  if (quiet) {
    suppressMessages(work(scratch), classes = c("covlda_note", "covlda_progress"))
  } else {
    work(scratch)
  }
}

# Runs a command on one file or folder, and returns the lines of its standard output.
run_engine <- function(command, subject, settings, scratch) {
  arguments <- c(command, as_flags(settings, command), "--progress=json", "--", subject)
  need_java()
  output <- file.path(scratch, "output.txt")
  # The launcher is a script, but it gets each argument whole and never evaluates one.
  engine <- processx::process$new(
    "/bin/sh", c(engine_file("bin", "covlda"), for_process(arguments)),
    stdout = output, stderr = "|", encoding = "UTF-8", supervise = TRUE
  )
  on.exit(stop_engine(engine))
  events <- listen(engine, scratch)
  engine$wait()
  for (event in Filter(function(event) event$event == "warning", events)) {
    warn(event$message, event$kind)
  }
  printed <- readLines(output, encoding = "UTF-8", warn = FALSE)
  if (engine$get_exit_status() != 0) {
    # A Java that cannot start says why on its standard output.
    events <- c(events, lapply(printed, plain_event))
    engine_failed(engine$get_exit_status(), events, startsWith(c(settings[["out"]], "")[1], scratch))
  }
  printed
}

# Shows progress and notes as they come, and returns the other events once the engine has ended.
listen <- function(engine, scratch) {
  display <- progress_display()
  on.exit(display$clear())
  events <- list()
  while (engine$is_incomplete_error()) {
    engine$poll_io(200)
    for (line in engine$read_error_lines()) {
      event <- as_event(line)
      if (event$event == "progress") {
        display$show(event)
        next
      }
      event$message <- reworded(event$message, scratch)
      if (event$event != "note") {
        events <- c(events, list(event))
      } else if (!grepl(scratch, event$message, fixed = TRUE)) {
        # A note that still names the temporary folder only says where the results went.
        display$clear()
        note(event$message)
      }
    }
  }
  events
}

# Java and the launcher print plain lines, and so does the engine until it has read its flags.
as_event <- function(line) {
  if (startsWith(line, "{") && jsonlite::validate(line)) jsonlite::parse_json(line) else plain_event(line)
}

plain_event <- function(line) {
  list(event = "plain", message = sub("^Error: ", "", line))
}

engine_failed <- function(status, events, temporary) {
  said <- function(kinds) unlist(lapply(events, function(event) if (event$event %in% kinds) event$message))
  lines <- said(c("error", "stopped"))
  if (is.null(lines)) {
    lines <- grep("^See '.* --help'", said("plain"), value = TRUE, invert = TRUE)
  }
  message <- paste(lines, collapse = "\n")
  if (status == 2) {
    refuse(message)
  } else if (status == 3) {
    lost <- "The fit was stopped early. To be able to resume a fit, give it a folder with `out`."
    fail(if (temporary) lost else message, class = "covlda_stopped")
  } else if (status < 0) {
    fail("The engine was killed by signal ", -status, ", as happens when memory runs out. ", message)
  }
  fail(if (nzchar(message)) message else paste0("The engine ended with status ", status, "."))
}

# A second interrupt ends the wait for the checkpoint.
stop_engine <- function(engine) {
  on.exit(engine$kill())
  if (engine$is_alive()) {
    sigterm <- 15L
    engine$signal(sigterm)
    engine$wait(checkpoint_seconds * 1000)
  }
}

# In the C locale R would spell out accents as <U+00E9>, while the launcher has Java read UTF-8.
for_process <- function(arguments) {
  if (in_c_locale()) {
    arguments <- as_utf8(arguments)
    Encoding(arguments) <- "unknown"
  }
  arguments
}
