! Defined input and output: a child statement takes its own values, and leaves the rest to its parent.
module cells
  implicit none
  type cell
    interval :: x, y
  end type
  interface read(formatted)
    module procedure read_cell
  end interface
  interface write(formatted)
    module procedure write_cell
  end interface
  character(8) :: style
  interval :: shared
contains
  subroutine read_cell(c, unit, iotype, v_list, iostat, iomsg)
    class(cell), intent(inout) :: c
    integer, intent(in) :: unit, v_list(:)
    character(*), intent(in) :: iotype
    integer, intent(out) :: iostat
    character(*), intent(inout) :: iomsg
    character(4) :: word
    namelist /inner/ shared
    select case (style)
    case ('one');    read (unit, *, iostat=iostat, iomsg=iomsg) c%x
    case ('two');    read (unit, *, iostat=iostat, iomsg=iomsg) c%x, c%y
    case ('word');   read (unit, *, iostat=iostat, iomsg=iomsg) word, c%x
    case ('helper'); call helper(unit, c%x, iostat)
    case ('field');  read (unit, '(VF1.0,1X)', iostat=iostat, iomsg=iomsg) c%x
    case ('slash');  read (unit, '(VF1.0/VF1.0)', iostat=iostat, iomsg=iomsg) c%x, c%y
    case ('group');  read (unit, inner, iostat=iostat, iomsg=iomsg); c%x = shared
    end select
  end subroutine

  subroutine helper(unit, x, iostat)
    integer :: unit, iostat
    interval :: x
    read (unit, *, iostat=iostat) x
  end subroutine

  subroutine write_cell(c, unit, iotype, v_list, iostat, iomsg)
    class(cell), intent(in) :: c
    integer, intent(in) :: unit, v_list(:)
    character(*), intent(in) :: iotype
    integer, intent(out) :: iostat
    character(*), intent(inout) :: iomsg
    if (style == 'one') write (unit, *, iostat=iostat, iomsg=iomsg) c%x
    if (style == 'field') write (unit, '(VF3.1,1X,I1)', iostat=iostat, iomsg=iomsg) c%x, 7
  end subroutine
end module

program children
  use cells
  implicit none
  type(cell) :: a, b
  integer :: k, status, i
  character(80) :: line
  namelist /group/ a, b, k
#ifdef __flang__
  ! Its parent statement takes a parenthesis for the start of a COMPLEX.
  character(*), parameter :: p = '[10,12]'
#else
  character(*), parameter :: p = '(<10,12>)'
#endif
  character(*), parameter :: q = '[ 11 , 13 ]'
  integer, parameter :: usual(5) = [11, 0, 12, 0, 13]

  do i = 1, 2
    style = merge('one   ', 'helper', i == 1)
    call try('list', '11 12 13', usual)
    call try('list', p//','//q//',13', usual)
    call try('list', p//' , '//q//' ,|13 9', usual)
    call try('list', '11||'//q//'|13', usual)
    call try('list', p//' '//q//'|13', usual)
    call try('list', '11 [11,|13] 13', usual)
    call try('last', '13 11 '//q, usual)
    call try('last', '13 11 '//q//' 9', usual)
    call try('group', '&group a='//p//', b='//q//' k=13/', usual)
    call try('group', '&group k=13 a=11| b='//q//' /', usual)
  end do
  style = 'two'
  call try('list', p//' '//q//' 1, 2 3', [11, 12, 1, 2, 3])
  call try('list', '1|2 3|4 5', [1, 2, 3, 4, 5])
  call try('list', '1,,3,4,5', [1, 0, 3, 4, 5])
  style = 'word'
  call try('list', 'ab '//p//' "c d" '//q//' 13', usual)
  style = 'field'
  call try('format', '     11 [11,13] 13', usual)
  style = 'slash'
  call try('format', '     11 skipped|[11,13]      1|      2 3', [11, 12, 1, 2, 3])
  style = 'group'
  call try('format', '&inner shared=11/ &inner shared=[11,13]/13', usual)

  line = '&inner shared=11'
  read (line, '(DT)', iostat=status) a
  if (.not. is_iostat_end(status)) print *, 'a group without an end', status
  open (10, status='scratch')
  write (10, '(A)') '1 2 3'
  rewind (10)
  style = 'two'
  read (10, *, iostat=status) a, b
  if (.not. is_iostat_end(status)) print *, 'too few values', status
  close (10)

#ifdef __flang__
  ! gfortran refuses every child statement on such a file.
  style = 'field'
  open (10, status='scratch', access='direct', form='formatted', recl=20)
  write (10, '(A)', rec=1) '     11 [11,13] 13'
  read (10, '(2DT,I2)', rec=1, iostat=status) a, b, k
  if (any([nint([a%x, b%x]), k, status] /= [11, 12, 13, 0])) print *, 'direct', status, a%x, b%x, k
  close (10)
#endif

  ! The rest of a repeat count must reach the next item, or be an error.
  style = 'two'
  line = '1 2*[1,3] 5 6 7'
  read (line, *, iostat=status) a, b, k
  if (status <= 0 .and. .not. (mid(b%x) == 2 .and. k == 6)) print *, 'repeat', status, b%x, k

  ! Not a child, though it stands in a procedure.
  open (10, status='scratch')
  write (10, '(A)') '1 2', '', ' 3', '4', ''
  rewind (10)
  do i = 1, 4
    call helper(10, a%x, status)
    print '(VF3.0,L2)', a%x, is_iostat_end(status)
  end do

  a%x = 1
  b%x = 2
  do i = 1, 2
    style = merge('one  ', 'field', i == 1)
    print '(A,2DT,A)', '<', a, b, '>'
    write (line, '(A,2DT,A)') '<', a, b, '>'
    print '(A)', trim(line)
    write (line, *) a, b, 'end'
    print '(A)', squeezed(line)
  end do
contains
  ! Reads from a sequential file, a stream and a string. A bar in TEXT ends a record.
  subroutine try(parent, text, expected)
    character(*), intent(in) :: parent, text
    integer, intent(in) :: expected(5)
    integer :: place, j, got(5)
    do place = 1, merge(2, 3, style == 'slash')
      a = cell(0, 0)
      b = a
      k = 0
      line = text
      do j = 1, len(text)
        if (line(j:j) == '|') line(j:j) = merge(new_line('a'), ' ', place < 3)
      end do
      if (place < 3) then
        open (10, status='scratch', form='formatted', access=merge('sequential', 'stream    ', place == 1))
        write (10, '(A)') trim(line), 'next'
        rewind (10)
        if (parent == 'list') read (10, *, iostat=status) a, b, k
        if (parent == 'last') read (10, *, iostat=status) k, a, b
        if (parent == 'group') read (10, group, iostat=status)
        if (parent == 'format') read (10, '(2DT,I2)', iostat=status) a, b, k
        read (10, '(A)', iostat=j) line
        close (10)
      else
        if (parent == 'list') read (line, *, iostat=status) a, b, k
        if (parent == 'last') read (line, *, iostat=status) k, a, b
        if (parent == 'group') read (line, group, iostat=status)
        if (parent == 'format') read (line, '(2DT,I2)', iostat=status) a, b, k
        line = 'next'
      end if
      got = [nint([a%x, a%y, b%x, b%y]), k]
      if (any(got /= expected) .or. status /= 0 .or. line /= 'next') then
        print '(3(A,1X),7I5,1X,A)', style, parent, text, place, got, status, trim(line)
      end if
    end do
  end subroutine

  ! Compilers differ in the blanks between the items of a list.
  function squeezed(text)
    character(*), intent(in) :: text
    character(:), allocatable :: squeezed
    integer :: j
    squeezed = ''
    do j = 1, len(text)
      if (text(j:j) /= ' ') squeezed = squeezed//text(j:j)
    end do
  end function
end program
