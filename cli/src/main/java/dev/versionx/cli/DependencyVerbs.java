package dev.versionx.cli;

import static dev.versionx.cli.Parameter.flag;
import static dev.versionx.cli.Parameter.operand;
import static dev.versionx.cli.Parameter.text;

import dev.versionx.cli.Parameter.Form;
import dev.versionx.cli.Verb.Action;
import java.util.List;

/** The commands that add and remove dependencies. */
final class DependencyVerbs {
    private static final Parameter MEMBER =
            text("--member", "DIR", "The package's directory or manifest. Default: the one that you are in.");
    private static final Parameter ECOSYSTEM =
            text("--ecosystem", "ID", "Which manifest, where a directory has several.");

    private DependencyVerbs() {}

    static List<Verb> all() {
        return List.of(
                Verbs.changing(
                        "add",
                        Action.CHANGE,
                        "dependency_plan",
                        "Add dependencies to a manifest and its lockfile.",
                        List.of(
                                operand(
                                        Form.OPERANDS,
                                        "NAME[@VERSION]",
                                        "add",
                                        "By default, the newest version that suits the project."),
                                flag("--dev", "For development only."),
                                MEMBER,
                                ECOSYSTEM)),
                Verbs.changing(
                        "remove",
                        Action.CHANGE,
                        "dependency_plan",
                        "Remove dependencies from a manifest and its lockfile.",
                        List.of(operand(Form.OPERANDS, "NAME", "remove", "A direct dependency."), MEMBER, ECOSYSTEM)));
    }
}
