package dev.versionx.tools;

import dev.versionx.Core;
import dev.versionx.Plans;
import dev.versionx.host.Context;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.runtime.catalog.Installers;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the dashboard and tab completion ask that is no operation. None of it stores a plan. */
public final class Glance {
    private Glance() {}

    /** The context's own workspace, and then each that Versionx has worked in and that still exists. */
    public static List<Path> workspaces(Context context) {
        return Plans.open(context).workspaces();
    }

    /** The packages that a release would take now, each as its name and next version. */
    public static List<String> unreleased(Context context) {
        return Core.open(context).unreleased().stream().map(Glance::label).toList();
    }

    /** The tools that can be installed. */
    public static List<String> tools(Context context) {
        return Stream.concat(Installers.builtInNames().stream(), new Installers(context).pluginNames().stream())
                .toList();
    }

    private static String label(ReleaseEdit.SetVersion next) {
        return next.name() + " " + next.to();
    }
}
