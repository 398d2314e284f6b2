package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsFileTest {
  @TempDir Path work;

  private String model(String folder) throws IOException {
    Json settings = Forest.record(work.resolve(folder)).object("settings");
    return settings.get("totals")
        + " "
        + settings.get("clumps")
        + " "
        + settings.get("prior-variance")
        + " "
        + settings.get("held-out");
  }

  private String refit(String from, String to, Object... flags) {
    return Cli.ok(
            "fit",
            "--settings=" + work.resolve(from),
            "--out=" + work.resolve(to),
            "--no-report",
            List.of(flags))
        .err();
  }

  @Test
  void aModelOnTheCommandLineOutranksThePartsInTheFile() throws IOException {
    Cli.ok(Forest.fit(work.resolve("paper"), "--chains=1", "--warmup=4", "--draws=4"));

    assertThat(refit("paper", "robust", "--model=robust", "--clumps=shared"))
        .doesNotContain("takes the place");
    assertThat(model("robust")).isEqualTo("separate shared [auto] cells");

    refit("robust", "again");
    assertThat(model("again")).isEqualTo(model("robust"));

    assertThat(refit("robust", "back", "--model=paper"))
        .contains("--model takes the place of --clumps=shared in ");
    assertThat(model("back")).isEqualTo(model("paper"));
  }
}
