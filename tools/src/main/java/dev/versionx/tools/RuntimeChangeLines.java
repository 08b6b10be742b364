package dev.versionx.tools;

import dev.versionx.plan.PluginStep;
import dev.versionx.plan.RuntimeStep;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lines of a plan's runtime steps. */
final class RuntimeChangeLines {
    private RuntimeChangeLines() {}

    static Stream<ChangeLine> of(RuntimeStep step, boolean hunks) {
        if (step instanceof RuntimeStep.SetPins set) {
            Stream<ChangeLine> pins = set.changes().stream()
                    .map(pin -> ChangeLine.bounded(
                            ChangeLine.Type.SETTING,
                            set.path(),
                            pin.tool(),
                            words(pin.from()),
                            words(pin.to()),
                            null,
                            null,
                            null));
            return ChangeLine.patched(
                    set.path(), set.action(), pins, hunks ? set.patch().toString() : "");
        } else if (step instanceof RuntimeStep.Install install) {
            String check = (install.sha256() == null ? "" : "sha256 " + install.sha256() + "; ")
                    + install.signing().words()
                    + (install.replace() ? "; replaces the install" : "");
            return Stream.of(ChangeLine.bounded(
                    ChangeLine.Type.RUNTIME,
                    folder(install.tool(), install.version()),
                    install.tool(),
                    null,
                    install.version(),
                    null,
                    check,
                    install.mirror() == null ? install.url() : install.mirror()));
        }
        RuntimeStep.Uninstall gone = (RuntimeStep.Uninstall) step;
        return Stream.of(ChangeLine.bounded(
                ChangeLine.Type.RUNTIME,
                folder(gone.tool(), gone.version()),
                gone.tool(),
                gone.version(),
                null,
                null,
                "cannot be rolled back",
                null));
    }

    static ChangeLine of(PluginStep step) {
        String folder = "plugins/" + step.name();
        if (step instanceof PluginStep.Add add) {
            return ChangeLine.bounded(
                    ChangeLine.Type.PLUGIN,
                    folder,
                    add.name(),
                    add.from(),
                    add.commit() + (add.ref() == null ? "" : " (" + add.ref() + ")"),
                    null,
                    PluginStep.warning(add.scripts()),
                    add.url());
        } else if (step instanceof PluginStep.Link link) {
            return ChangeLine.bounded(
                    ChangeLine.Type.PLUGIN,
                    folder,
                    link.name(),
                    null,
                    link.target(),
                    null,
                    PluginStep.warning(true),
                    null);
        }
        return ChangeLine.bounded(
                ChangeLine.Type.PLUGIN,
                folder,
                step.name(),
                "installed",
                null,
                null,
                ((PluginStep.Remove) step).hook() ? "runs its pre-plugin-remove script, if it has one" : null,
                null);
    }

    private static String folder(String tool, String version) {
        return "installs/" + tool + "/" + version;
    }

    private static @Nullable String words(List<String> versions) {
        return versions.isEmpty() ? null : String.join(" ", versions);
    }
}
