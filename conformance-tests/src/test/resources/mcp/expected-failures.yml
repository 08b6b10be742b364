# Scenarios of the official conformance suite that use the fixtures of the suite's own example server.
server:
  # Each calls a fixture tool.
  - tools-call-simple-text # test_simple_text
  - tools-call-image # test_image_content
  - tools-call-audio # test_audio_content
  - tools-call-embedded-resource # test_embedded_resource
  - tools-call-mixed-content # test_multiple_content_types
  - tools-call-with-logging # test_tool_with_logging
  - tools-call-error # test_error_handling
  - tools-call-with-progress # test_tool_with_progress
  - tools-call-sampling # test_sampling
  - tools-call-elicitation # test_elicitation
  - elicitation-sep1034-defaults # test_elicitation_sep1034_defaults
  - elicitation-sep1330-enums # test_elicitation_sep1330_enums
  - json-schema-2020-12 # json_schema_2020_12_tool
  - server-sse-polling # test_reconnection. It only warns: our streams cannot be resumed, and job_wait does that job.
  # Each reads a fixture resource.
  - resources-read-text # test://static-text
  - resources-read-binary # test://static-binary
  - resources-templates-read # test://template/123/data
  # Each watches test://watched-resource. The server also declares that it has no subscriptions.
  - resources-subscribe
  - resources-unsubscribe
  # Each gets a fixture prompt.
  - completion-complete # test_prompt_with_arguments. The specification asks for an error where a prompt is unknown.
  - prompts-get-simple # test_simple_prompt
  - prompts-get-with-args # test_prompt_with_arguments
  - prompts-get-embedded-resource # test_prompt_with_embedded_resource
  - prompts-get-with-image # test_prompt_with_image
