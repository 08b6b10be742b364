package dev.versionx.cli.call;

import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.CancellableInput;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.text.InputLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import tools.jackson.databind.node.ObjectNode;

/** Finds the plan that an operand names. A file is relative to where the user stands, whatever {@code --cwd} says. */
public final class PlanOperand {
    private static final Pattern ID = Pattern.compile("\\p{XDigit}{1,64}");

    private final Context caller;
    private final InputStream stdin;

    public PlanOperand(Context caller, InputStream stdin) {
        this.caller = caller;
        this.stdin = stdin;
    }

    /** The argument for an operation: {@code plan} or {@code plan_id}. */
    public ObjectNode read(String operand, boolean mayBeId) {
        try {
            if (operand.equals("-")) {
                return read(stdin);
            }
            Path file = ArgumentChecks.path(caller, "The plan's name", operand);
            if (mayBeId && ID.matcher(operand).matches() && !Files.isRegularFile(file)) {
                return Json.object().put("plan_id", operand);
            }
            try (InputStream in = Files.newInputStream(file)) {
                return read(in);
            }
        } catch (NoSuchFileException e) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "There is no file " + e.getFile(),
                    "Save a plan with: versionx update --plan > plan.json",
                    e);
        } catch (IOException e) {
            throw VersionxException.io("read " + (operand.equals("-") ? "standard input" : operand), e);
        }
    }

    private ObjectNode read(InputStream in) throws IOException {
        try (CancellableInput input = new CancellableInput(in, caller.cancellation())) {
            byte[] json = InputLimits.PLAN.read(input, "The plan");
            caller.cancellation().check();
            return Json.object().set("plan", Plan.fromJson(json).toTree());
        }
    }
}
