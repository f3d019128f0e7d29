namespace DigitalRock.Imaging.Tests.Formats;

/// <summary>MATLAB, netCDF and NIfTI files, as SciPy, netCDF4 and NiBabel write them.</summary>
public sealed class FieldFormatTests
{
    [Fact]
    public void A_MATLAB_array_s_first_index_is_x_in_every_version() => PeerFiles.Hold("scipy.io, h5py", """
        from scipy.io import savemat
        import scipy.sparse
        for packed in False, True:
            for kind in 'u1', 'i1', 'u2', 'i2', 'u4', 'i4', 'f4', 'f8', 'i8', '?':
                voxels = (u8 // 2).astype(kind)
                savemat(expect(f'{kind}-{packed}.mat', voxels.astype({'i8': 'i4', '?': 'u1'}.get(kind, kind))),
                        {'title': 'Berea', 'preview': u8[0], 'A': voxels.T, 'size': [37, 21, 6], 'z': 1j}, do_compression=packed)
            savemat(expect(f'two-{packed}.mat', u16, dataset='grey'), {'labels': bits.T, 'grey': u16.T}, do_compression=packed)
            refuse(f'two-{packed}.mat', 'labels, grey. Choose one with --dataset')
            savemat(expect(f'struct-{packed}.mat', u16), {'scan': {'dx': 2.5, 'raw': {'table': u8[0], 'voxels': u16.T}}}, do_compression=packed)
            cells = np.empty(2, object); cells[:] = u8.T, u16.T[1:]
            savemat(expect(f'cells-{packed}.mat', u16[..., 1:], dataset='c{2}'), {'c': cells}, do_compression=packed)
        with h5py.File(expect('v7.3.mat', u16), 'w', userblock_size=512) as file: file['A'] = u16
        with open('v7.3.mat', 'r+b') as file: file.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\0\2IM')
        savemat(expect('v4.mat', u16[:1], remark='read as one slice'), {'n': 6.0, 'title': 'Berea', 'A': u16[0].T}, format='4')
        savemat(expect('picture.mat', u8[:3], remark='one colour picture'), {'A': u8[:3].T})
        savemat(refuse('vector.mat', 'only A (1x4662)'), {'A': u8.ravel()})
        savemat(refuse('complex.mat', 'real numbers'), {'A': u8 * 1j, 'B': scipy.sparse.eye(9).tocsc()})

        # MATLAB's own files come with SciPy. They have either byte order, and doubles that are stored as bytes.
        import glob, shutil
        for path in glob.glob(os.path.dirname(scipy.io.__file__) + '/matlab/tests/data/test3dmatrix_*'):
            shutil.copy(path, expect(os.path.basename(path), scipy.io.loadmat(path)['test3dmatrix'].T.astype('u1')))
        """, damaged: ["u2-False.mat", "u2-True.mat", "struct-False.mat", "struct-True.mat", "v4.mat"]);

    [Fact]
    public void NetCDF_is_read_alike_in_all_five_formats() => PeerFiles.Hold("netCDF4", """
        def write(name, form, voxels, variable='v', record=None, others=False, axes='zyx', attributes={}, fill=None, **globals):
            with netCDF4.Dataset(name, 'w', format=form) as file:
                file.setncatts({'title': 'odd', **globals})
                for axis, side in zip(axes, voxels.shape): file.createDimension(axis, None if axis == record else side)
                if others:
                    for axis, step in zip(axes[-3:], [.004, .003, .002]):
                        file.createVariable(axis, 'f8', axis).units = 'mm'
                        file[axis][:] = step * np.arange(voxels.shape[axes.index(axis)])
                    file.createVariable('flag', 'i1', axes[0])[:] = np.ones(len(voxels))
                file.createVariable(variable, voxels.dtype, tuple(axes), fill_value=fill).setncatts(attributes)
                file[variable].set_auto_maskandscale(False)
                file[variable][:] = voxels
            return name
        i8, i16, f32 = u8.view('i1'), u16.view('i2'), (u16 / 7).astype('f4')
        for number, form in enumerate(['NETCDF3_CLASSIC', 'NETCDF3_64BIT_OFFSET', 'NETCDF3_64BIT_DATA', 'NETCDF4_CLASSIC', 'NETCDF4']):
            for voxels in [i8, i16, u16.astype('i4'), f32, u16 / 7] + [u8, u16] * (number in (2, 4)):
                for record, others in (None, True), ('z', False), ('z', True):
                    write(expect(f'{number}-{voxels.dtype}-{record}-{others}.nc', voxels, '2 3 4' * others), form, voxels, 'v', record, others)
            write(expect(f'{number}-time.nc', i8, '2 3 4'), form, i8[None], record='t', others=True, axes='tzyx')
            write(expect(f'{number}-xyz.nc', i8, remark='calls its last axis z'), form, i8, axes='xyz')
            write(expect(f'{number}-unsigned.nc', u16), form, i16, attributes={'_Unsigned': 'true'})
            name = write(f'{number}-scaled.nc', form, i16, fill=i16[1, 2, 3], attributes={'scale_factor': -.25, 'add_offset': 100.})
            expect(name, netCDF4.Dataset(name)['v'][:].filled(np.nan).astype('f4'), remark='-0.25 times those stored, plus 100')

            masked = np.where(bits, f32, np.float32(1e30))
            for variable, stored, voxels in ('tomo', i16, u16), ('segmented', i8, u8), ('tomo_float', masked, np.where(bits, f32, np.float32('nan'))):
                def blocks(folder, *ranges):
                    os.mkdir(folder)
                    for block, (first, last) in enumerate(ranges):
                        write(f'{folder}/block{block:08}.nc', form, stored[first:last + 1], variable,
                            axes=[f'{variable}_{axis}dim' for axis in 'zyx'],
                              voxel_size_xyz=np.float32([.002, .003, .004]), voxel_unit='mm',
                                  zdim_total=np.int32(6), zdim_range=np.int32([first, last]),
                              **{f'history_{step}': 'a long story ' * 60 * step for step in range(12)})
                    return folder
                blocks(expect(f'{number}-{variable}_nc', voxels, '2 3 4'), (0, 2), (3, 4), (5, 5))
                expect(f'{number}-{variable}_nc/block00000001.nc', voxels[3:5], '2 3 4', remark='slices 3 to 4 of its 6')
            blocks(refuse(f'{number}-gap_nc', 'lacks slices 2 to 3'), (0, 1), (4, 5))
            blocks(refuse(f'{number}-short_nc', 'only slices 0 to 3 of the 6'), (0, 1), (2, 3))
        """, damaged: ["0-int8-z-True.nc", "1-scaled.nc", "2-time.nc", "4-time.nc"]);

    [Fact]
    public void NIfTI_is_read_as_NiBabel_reads_it() => PeerFiles.Hold("nibabel", """
        def write(name, kind, voxels, order='<', unit='mm', affine=np.diag([.002, .003, .004, 1]), stored=None, extension=False):
            image = kind(voxels.T, affine, kind.header_class(endianness=order))
            image.set_data_dtype(stored or voxels.dtype)
            if kind != nibabel.AnalyzeImage: image.header.set_xyzt_units(unit, 'sec')
            if extension: image.header.extensions.append(nibabel.nifti1.Nifti1Extension('comment', b'a rock'))
            image.to_filename(name)
            return name
        for version, single, pair in (1, nibabel.Nifti1Image, nibabel.Nifti1Pair), (2, nibabel.Nifti2Image, nibabel.Nifti2Pair):
            for order, word in ('<', 'little'), ('>', 'big'):
                for voxels in u8, u8.view('i1'), u16, u16.view('i2'), u16.astype('u4'), u16.astype('i4'), u16.astype('f4'), u16 / 7:
                    write(expect(f'{version}-{word}-{voxels.dtype}.nii', voxels, '2 3 4'), single, voxels, order)
                for ending in '', '.gz':
                    write(expect(f'{version}-{word}.nii{ending}', u16, '2 3 4'), single, u16[None], order, extension=True)
                    write(expect(f'{version}-{word}{len(ending)}.img{ending}', u16, '2 3 4'), pair, u16, order)
                    expect(f'{version}-{word}{len(ending)}.hdr{ending}', u16, '2 3 4')
            write(expect(f'{version}-micron.nii', u8, '0.002 0.003 0.004'), single, u8, unit='micron')
            write(expect(f'{version}-metre.nii', u8, '2000 3000 4000'), single, u8, unit='meter')
            name = write(f'{version}-scaled.nii', single, u16 / 7 - 900, stored='i2')
            expect(name, nibabel.load(name).get_fdata().T.astype('f4'), '2 3 4', remark='scaled as the header says')
            turned = np.array([[0, -.003, 0, 0], [.002, 0, 0, 0], [0, 0, .004, 0], [0, 0, 0, 1]])
            write(expect(f'{version}-turned.nii', u8, '2 3 4', remark='x along (0, 1, 0), y along (-1, 0, 0)'), single, u8, affine=turned)
            image = single(u8.T, None); image.set_qform(turned, 1)
            image.to_filename(expect(f'{version}-quaternion.nii', u8, '2 3 4', remark='x along (0, 1, 0), y along (-1, 0, 0)'))
            write(refuse(f'{version}-movie.nii', 'several values'), single, u8.reshape(6, 1, 21, 37))
            write(refuse(f'{version}-complex.nii', 'complex'), single, u8.astype('c8'))
        write(expect('analyze.hdr', u16.view('i2'), '2 3 4'), nibabel.AnalyzeImage, u16.view('i2'), '>')
        """, damaged: ["1-big-uint8.nii", "2-scaled.nii", "1-quaternion.nii", "1-little0.hdr"]);
}
