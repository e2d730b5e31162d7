cmake_minimum_required(VERSION 3.20)
project(timer LANGUAGES C)

# After a change to screen.ron, run `dwin-ui export-c screen.ron --out ui`.
add_subdirectory(ui)

add_executable(timer main.c timer.c)
target_link_libraries(timer PRIVATE dwin_ui)

enable_testing()
add_executable(test_timer test_timer.c timer.c)
target_link_libraries(test_timer PRIVATE dwin_ui)
add_test(NAME timer COMMAND test_timer)
