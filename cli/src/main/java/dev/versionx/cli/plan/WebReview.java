package dev.versionx.cli.plan;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.call.PlanOperand;
import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.Console;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.plan.Plan;
import dev.versionx.server.review.ReviewServer;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.operation.OperationReply;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** {@code versionx plan show --web}. */
public final class WebReview {
    private WebReview() {}

    /** The exit status, which is 0 only once the plan has been applied. */
    public static int run(Context context, ParsedCommand line, Console console, PlanOperand plans) {
        if (line.arguments().has(CommandParameter.FORMAT)) {
            throw ArgumentChecks.error("--web and --format do not go together", "Give one of them.");
        }
        Plan plan;
        try (Dispatcher dispatcher = Dispatcher.forUser()) {
            plan = Plan.fromJson(dispatcher
                    .call("plan_show", plans.read(line.text(CommandParameter.SOURCE), true), context)
                    .orThrow()
                    .content());
        }
        OperationReply decision;
        try (ReviewServer server = new ReviewServer(
                context.withOrigin(new Origin(Origin.Transport.CLI, "review page")),
                plan,
                failure -> console.warn(failure.text()))) {
            context.cancellation()
                    .onCancel(() -> server.decision()
                            .ifPresentOrElse(
                                    server.decided()::complete,
                                    () -> server.decided().cancel(false)));
            console.log().println("Review the plan at " + server.link());
            console.log().println("The link works once. Apply, Reject or Ctrl-C ends this command.");
            browse(context, server.link(), console);
            decision = server.decided().join();
        } catch (CancellationException e) {
            throw Cancellation.error();
        }
        if (decision.content().path("status").asString().equals("declined")) {
            throw new VersionxException(ErrorCode.APPROVAL_REQUIRED, "The plan was rejected");
        } else if (line.flags().json()) {
            console.printJson(decision.content());
        } else {
            console.print(decision.report());
        }
        return 0;
    }

    /** Not through {@link Command#run}: the browser outlives us. With no display, xdg-open would spend the link on lynx. */
    private static void browse(Context context, String link, Console console) {
        boolean display = context.variable("DISPLAY")
                .or(() -> context.variable("WAYLAND_DISPLAY"))
                .isPresent();
        Optional<Path> browser = context.variable("BROWSER")
                .or(() -> Optional.ofNullable(
                        System.getProperty("os.name").startsWith("Mac") ? "open" : display ? "xdg-open" : null))
                .flatMap(name -> name.startsWith("/")
                        ? Optional.of(Path.of(name))
                        : Command.find(context, name).map(Command::program));
        if (browser.isPresent()) {
            ProcessBuilder builder = new ProcessBuilder(browser.get().toString(), link)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD);
            builder.environment().clear();
            builder.environment().putAll(context.env());
            try {
                builder.start().getOutputStream().close();
            } catch (IOException e) {
                console.warn("Cannot start " + browser.get() + ". Open the link yourself.");
            }
        }
    }
}
